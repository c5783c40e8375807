import { readList, type ListInput } from "../../model/plain.js";
import {
  canonicalLocale,
  localeError,
  parseShifts,
  parseWeekStart,
  type Settings,
  type ShiftInput,
} from "../../model/settings.js";
import { TimeZone } from "../../model/time-zone.js";

interface SettingAttributes extends Element {
  locale?: string;
  timeZone?: string;
  weekStart?: string | number;
  shifts?: ListInput<ShiftInput | string>;
}

/** Throws on a wrong attribute. A wrong `lang` on the page is skipped, since it is not the provider's attribute. */
export function readSettings(element: SettingAttributes): Settings {
  const { locale, timeZone, weekStart, shifts } = element;
  const error = localeError(locale);
  if (error) throw error;
  const pageLanguage = (element.closest("[lang]") ?? element.ownerDocument.documentElement).getAttribute(
    "lang",
  );
  return {
    locale: [locale, pageLanguage, navigator.language].map(canonicalLocale).find(Boolean) ?? "en-US",
    timeZone: timeZone
      ? new TimeZone(timeZone).name
      : (new Intl.DateTimeFormat().resolvedOptions().timeZone ?? "UTC"),
    weekStart: weekStart == null || weekStart === "" ? 1 : parseWeekStart(weekStart),
    shifts: parseShifts(readList(shifts, "shifts")),
  };
}

import { isRecord, readObject } from "../../../model/plain.js";
import type { ColumnOptions, FieldRoles } from "../../../source/flat/options.js";
import type { MeasuresProvider } from "../../provider/provider.js";

/** These decide which headings there are, so roles that were chosen before may no longer fit. */
export const RESHAPING = [
  "sheet",
  "headerRow",
  "delimiter",
  "encoding",
  "rowsPath",
  "unitsIn",
  "layout",
] as const;
export const FORMAT_OPTIONS = [...RESHAPING, "dateOrder", "decimalMark"] as const;
export type FormatOption = (typeof FORMAT_OPTIONS)[number];

/** How a table is read. Each member is the provider's property of the same name. */
export interface Reading extends Partial<Record<FormatOption, string>> {
  fields?: FieldRoles | "auto";
  columns?: Record<string, ColumnOptions>;
}

export const GUESSED: Reading = { fields: "auto" };

/** Takes the provider or a stored reading. What is no valid JSON is left out, and the provider reports it. */
export function readingOf(given: MeasuresProvider | Record<string, unknown>): Reading {
  const objectIn = <Value>(value: unknown): Value | undefined => {
    try {
      return readObject(value as string, "") as Value;
    } catch {
      return undefined;
    }
  };
  const formats = FORMAT_OPTIONS.map((name) => [name, String(given[name] ?? "") || undefined]);
  return {
    ...Object.fromEntries(formats),
    fields: given.fields === "auto" ? "auto" : objectIn(given.fields),
    columns: objectIn(given.columns),
  };
}

export function applyReading(provider: MeasuresProvider, reading: Reading): void {
  const names = ["fields", "columns", ...FORMAT_OPTIONS] as const;
  Object.assign(provider, Object.fromEntries(names.map((name) => [name, reading[name]])));
}

const ITEM = "measures-readings";
const MAX_REMEMBERED = 50;

interface Remembered {
  name: string;
  reading: Record<string, unknown>;
}

function remembered(): Remembered[] {
  try {
    const list: unknown[] = JSON.parse(localStorage.getItem(ITEM) ?? "[]");
    return list.filter((item): item is Remembered => isRecord(item) && isRecord(item.reading));
  } catch {
    // Where storage is blocked or damaged, the roles are guessed again.
    return [];
  }
}

/** What the user corrected when a file of this name was last open. It is no part of the view, so no link can set it. */
export function recallReading(name: string): Reading | undefined {
  const found = remembered().find((item) => item.name === name);
  return found && readingOf(found.reading);
}

export function rememberReading(name: string, reading: Reading): void {
  const others = remembered().filter((item) => item.name !== name);
  const isGuessed = JSON.stringify(reading) === JSON.stringify(GUESSED);
  const list = isGuessed ? others : [...others, { name, reading }].slice(-MAX_REMEMBERED);
  try {
    localStorage.setItem(ITEM, JSON.stringify(list));
  } catch {
    // Where storage is blocked or full, corrections last until the page is closed.
  }
}

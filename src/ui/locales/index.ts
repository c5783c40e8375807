import type { ReactiveController, ReactiveElement } from "lit";
import { toMeasuresError } from "../../model/errors.js";
import type { MeasuresStore } from "../../state/store.js";
import { setPhrases, type Phrases } from "../translate.js";

/** By language, or by language and region where they differ. */
const FILES: Record<string, () => Promise<{ phrases: Phrases }>> = {
  de: () => import("./de-DE.js"),
  es: () => import("./es-ES.js"),
  fr: () => import("./fr-FR.js"),
  ja: () => import("./ja-JP.js"),
  nl: () => import("./nl-NL.js"),
  pt: () => import("./pt-PT.js"),
  "pt-BR": () => import("./pt-BR.js"),
  "zh-Hans": () => import("./zh-Hans.js"),
};

const loads = new Map<string, Promise<void> | undefined>();
const translated = new Set<string>();

/** Undefined for a locale that has no translation, whose text stays English. */
function load(locale: string): Promise<void> | undefined {
  if (!loads.has(locale)) {
    const { language, script, region } = new Intl.Locale(locale).maximize();
    const file = FILES[`${language}-${region}`] ?? FILES[`${language}-${script}`] ?? FILES[language];
    loads.set(
      locale,
      file?.().then(
        ({ phrases }) => {
          setPhrases(locale, phrases);
          translated.add(locale);
        },
        // English is still of use, and a page may simply not have copied the file for its language.
        (error) => console.warn(`The text for ${locale} stays English. ${toMeasuresError(error).message}`),
      ),
    );
  }
  return loads.get(locale);
}

/** Loads the text of an element's locale, and renders the element again once it is there. */
export class Translation implements ReactiveController {
  private awaited: string | undefined;

  constructor(
    private readonly host: ReactiveElement & { store?: MeasuresStore },
    private readonly localeOf: () => string,
  ) {
    host.addController(this);
  }

  hostUpdated(): void {
    const { host } = this;
    const locale = this.localeOf();
    // For screen readers' voices, and for the glyphs in which Japanese and Chinese differ.
    for (const child of host.renderRoot.children) {
      if (translated.has(locale)) child.setAttribute("lang", locale);
      else child.removeAttribute("lang");
    }
    if (locale === this.awaited) return;
    this.awaited = locale;
    const loading = load(locale)?.then(() => host.requestUpdate());
    if (loading) host.store?.pending.track(loading);
  }
}

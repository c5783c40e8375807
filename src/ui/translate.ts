export { phrase } from "../model/phrase.js";

export type Translate = (english: string, values?: Record<string, string | number>) => string;

/** A language's text, by its English wording. */
export type Phrases = Record<string, string>;

const translators = new Map<string, Translate>();

/** `{name}` stands for a value, and `{name|row|rows}` for the form that its number takes. */
function create(locale: string, phrases: Phrases): Translate {
  const plurals = new Intl.PluralRules(locale);
  const numbers = new Intl.NumberFormat(locale);
  return (english, values = {}) =>
    (Object.hasOwn(phrases, english) ? phrases[english] : english).replace(
      /\{(\w+)(?:\|([^|}]*)\|([^}]*))?\}/g,
      (whole, name: string, one?: string, other?: string) => {
        const value = values[name] ?? whole;
        if (one !== undefined) return plurals.select(Number(value)) === "one" ? one : other!;
        return typeof value === "number" ? numbers.format(value) : value;
      },
    );
}

/** English until the locale's phrases are set. The same function is returned until then, and from then on. */
export function translator(locale: string): Translate {
  if (!translators.has(locale)) setPhrases(locale, {});
  return translators.get(locale)!;
}

export function setPhrases(locale: string, phrases: Phrases): void {
  translators.set(locale, create(locale, phrases));
}

/** Text that the engine composes and the page translates. A plain string is the data's own, and stays as it is. */
export type Wording = string | { english: string; values: Record<string, Wording> };

export function phrase(english: string, values: Record<string, Wording> = {}): Wording {
  return { english, values };
}

type Fill = (english: string, values: Record<string, string>) => string;

const inEnglish: Fill = (english, values) => english.replace(/\{(\w+)\}/g, (_, name) => values[name]);

/** In English, or in the language of a translator. */
export function spell(wording: Wording, translate: Fill = inEnglish): string {
  if (typeof wording === "string") return wording;
  const values = Object.entries(wording.values).map(([name, value]) => [name, spell(value, translate)]);
  return translate(wording.english, Object.fromEntries(values));
}

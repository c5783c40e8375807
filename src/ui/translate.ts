export type Translate = (english: string, values?: Record<string, string | number>) => string;

/** Marks English text that is kept in a table and passed to `t` later, so that it is found for translation. */
export function phrase<Text extends string>(english: Text): Text {
  return english;
}

/** Text is looked up by its English wording. `{name}` stands for a value; numbers are written for the locale. */
export function translator(locale: string): Translate {
  return (english, values = {}) =>
    english.replace(/\{(\w+)\}/g, (_, name: string) => {
      const value = values[name];
      return typeof value === "number" ? value.toLocaleString(locale) : value;
    });
}

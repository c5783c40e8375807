export type Scalar = string | number | boolean;
export type Bound = Scalar | readonly Scalar[];

/** SQL text with its values kept apart. Only `sql` and `raw` make one, so a string is never taken for code. */
export class Sql {
  constructor(
    private readonly texts: readonly string[],
    private readonly parts: readonly (Sql | Bound)[],
  ) {}

  /** The text, with whatever `bind` returns in place of each value. */
  render(bind: (value: Bound) => string): string {
    return this.parts.reduce<string>(
      (text, part, index) =>
        text + (part instanceof Sql ? part.render(bind) : bind(part)) + this.texts[index + 1],
      this.texts[0],
    );
  }
}

/** Whatever is interpolated is bound, unless it is SQL itself. */
export function sql(texts: TemplateStringsArray, ...parts: (Sql | Bound)[]): Sql {
  return new Sql(texts, parts);
}

/** For names that this program chose. Never pass it text from a request or a database. */
export function raw(text: string): Sql {
  return new Sql([text], []);
}

/** A whole number that this program worked out, written into the text so that the planner can fold it. */
export function integer(value: number): Sql {
  if (!Number.isSafeInteger(value)) throw new RangeError(`${value} is not a whole number.`);
  return raw(`(${value})`);
}

export function join(parts: readonly Sql[], separator = ", "): Sql {
  return new Sql(["", ...parts.map((_, index) => (index < parts.length - 1 ? separator : ""))], parts);
}

export const allOf = (tests: readonly Sql[]): Sql =>
  tests.length ? sql`(${join(tests, " AND ")})` : sql`(1 = 1)`;
export const anyOf = (tests: readonly Sql[]): Sql =>
  tests.length ? sql`(${join(tests, " OR ")})` : sql`(1 = 0)`;

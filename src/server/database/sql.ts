export type Scalar = string | number | boolean;
export type Bound = Scalar | readonly Scalar[];

/** SQL text with its values kept apart. Only `sql` and `raw` make one, so a string is never taken for code. */
export class Sql {
  constructor(
    private readonly texts: readonly string[],
    private readonly inserts: readonly (Sql | Bound)[],
  ) {}

  /** The text, with whatever `bind` returns in place of each value. */
  render(bind: (value: Bound) => string): string {
    return this.inserts.reduce<string>(
      (text, insert, index) =>
        text + (insert instanceof Sql ? insert.render(bind) : bind(insert)) + this.texts[index + 1],
      this.texts[0],
    );
  }

  /** The text with `$1`, `$2` and so on in place of the values, and those values in order. */
  numbered(): { text: string; values: Bound[] } {
    const values: Bound[] = [];
    const text = this.render((value) => {
      values.push(value);
      return `$${values.length}`;
    });
    return { text, values };
  }
}

/** Whatever is interpolated is bound, unless it is SQL itself. */
export function sql(texts: TemplateStringsArray, ...inserts: (Sql | Bound)[]): Sql {
  return new Sql(texts, inserts);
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

export function join(items: readonly Sql[], separator = ", "): Sql {
  return new Sql(["", ...items.map((_, index) => (index < items.length - 1 ? separator : ""))], items);
}

export const allOf = (tests: readonly Sql[]): Sql =>
  tests.length ? sql`(${join(tests, " AND ")})` : sql`(1 = 1)`;
export const anyOf = (tests: readonly Sql[]): Sql =>
  tests.length ? sql`(${join(tests, " OR ")})` : sql`(1 = 0)`;

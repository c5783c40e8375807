import { looseName } from "../catalog.js";
import { phrase } from "../execution/wording.js";
import type { FieldIndex } from "../field-index.js";
import type { Field } from "../field.js";
import { nearest } from "../nearest.js";
import { FormulaError, type Token } from "./parse.js";

export function unknownName(token: Token, known: Iterable<string>): FormulaError {
  const { text } = token;
  const other = nearest(text, known);
  const wording =
    other === undefined
      ? phrase('There is no "{text}".', { text })
      : phrase('There is no "{text}". Did you mean "{other}"?', { text, other });
  return new FormulaError(wording, token);
}

/** `Spin test · Station`, which tells apart the fields of one name. */
export const fullName = ({ process, component, name }: Field): string =>
  `${(process ?? component).name} · ${name}`;

/** Finds what a formula means by a name: a reference before all, and else a field's name in any case and spacing. */
export class FormulaNames {
  private readonly byName = new Map<string, Set<string>>();

  constructor(
    private readonly source: FieldIndex,
    /** The calculated columns' names, by reference. */
    private readonly calculated: Map<string, string>,
  ) {
    const absent = new Set(source.catalog.absent_fields);
    for (const field of source.all) {
      if (!field.dataset && absent.has(field.reference)) continue;
      if (!field.process?.repeats) this.add(field.name, field.reference);
      this.add(fullName(field), field.reference);
    }
    for (const [reference, name] of calculated) this.add(name, reference);
  }

  /** The references of all that goes by this name. */
  meanings(name: string): string[] {
    const exact = this.source.find(name)?.reference ?? (this.calculated.has(name) ? name : undefined);
    return exact === undefined ? [...(this.byName.get(looseName(name)) ?? [])] : [exact];
  }

  /** Splits off an aggregation such as `:max`, unless the whole is a name. */
  split(text: string): { name: string; suffix?: string } {
    const colon = text.lastIndexOf(":");
    if (colon < 0 || this.meanings(text.trim()).length) return { name: text.trim() };
    return { name: text.slice(0, colon).trim(), suffix: text.slice(colon + 1).trim() };
  }

  resolve(token: Token): { reference: string; suffix?: string } {
    const { name, suffix } = this.split(token.text);
    const [reference, other] = this.meanings(name);
    if (reference === undefined) {
      const known = this.source.all.flatMap((field) => [field.name, field.reference]);
      throw unknownName({ ...token, text: name }, [...this.calculated.values(), ...known]);
    }
    if (other === undefined) return { reference, suffix };
    const values = { name, a: `[${reference}]`, b: `[${other}]` };
    throw new FormulaError(
      phrase('Several fields are called "{name}". Name one, such as {a} or {b}.', values),
      token,
    );
  }

  private add(name: string, reference: string): void {
    const key = looseName(name);
    this.byName.set(key, (this.byName.get(key) ?? new Set<string>()).add(reference));
  }
}

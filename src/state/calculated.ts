// Changes to the calculated columns. None may spoil a formula that uses the column.
import { phrase } from "../model/execution/wording.js";
import { CalculatedColumns, MAX_COLUMNS, spelledColumn } from "../model/formula/columns.js";
import { bracketed, FormulaError, tokenize, type Token } from "../model/formula/parse.js";
import { calculatedIn } from "../model/formula/uses.js";
import type { CalculatedColumn, Overlay } from "../model/overlay.js";
import { readList, type ListInput } from "../model/plain.js";
import type { MeasuresStore } from "./store.js";

type Calculated = Overlay["calculated"];

export function checkedColumns({ state }: MeasuresStore, calculated = state.calculated): CalculatedColumns {
  return new CalculatedColumns(state.fields!.source, calculated);
}

/** A reference that stays when the column is renamed, and that nobody would take for a name. */
export function newReference({ state }: MeasuresStore, name: string): string {
  const stem = `calc-${name.toLowerCase().replace(/[^\p{L}\p{N}]+/gu, "-")}`;
  let reference = stem;
  for (let n = 2; Object.hasOwn(state.calculated, reference) || state.fields!.find(reference); n++)
    reference = `${stem}-${n}`;
  return reference;
}

/** Where a formula names a column. */
function mentions({ names }: CalculatedColumns, { formula }: CalculatedColumn, reference: string): Token[] {
  return tokenize(String(formula)).filter(
    ({ type, text }) => type === "name" && names.meanings(names.split(text).name).includes(reference),
  );
}

/** The names of the columns whose formulas use this one. */
export function usersOf(store: MeasuresStore, reference: string): string[] {
  const columns = checkedColumns(store);
  return Object.entries(store.state.calculated)
    .filter(
      ([other, given]) => other !== reference && mentions(columns, spelledColumn(given), reference).length,
    )
    .map(([other]) => columns.nameOf(other));
}

/** All the columns once this one is added or replaced. Formulas that use it follow its new name. */
function withColumn(store: MeasuresStore, reference: string, column: CalculatedColumn): Calculated {
  const old = checkedColumns(store);
  const name = column.name || reference;
  const follow = (given: Calculated[string]): Calculated[string] => {
    if (name === old.nameOf(reference)) return given;
    const other = spelledColumn(given);
    const tokens = mentions(old, other, reference);
    const formula = tokens.reduceRight((text, { start, end, text: inside }) => {
      const { suffix } = old.names.split(inside);
      return text.slice(0, start) + bracketed(suffix ? `${name}:${suffix}` : name) + text.slice(end);
    }, other.formula);
    return tokens.length ? { ...other, formula } : given;
  };
  const others = Object.entries(store.state.calculated).map(([id, given]) => [id, follow(given)]);
  return { ...Object.fromEntries(others), [reference]: column };
}

/** Throws, and changes nothing, if the column is wrong or would make another one wrong. */
export function saveColumn(store: MeasuresStore, reference: string, column: CalculatedColumn): void {
  const calculated = withColumn(store, reference, column);
  const [before, after] = [checkedColumns(store), checkedColumns(store, calculated)];
  const name = column.name || reference;
  if (!after.references.includes(reference))
    throw new FormulaError(phrase("There can be {n} calculated columns.", { n: String(MAX_COLUMNS) }));
  if (name !== before.nameOf(reference) && before.names.meanings(name).some((other) => other !== reference))
    throw new FormulaError(phrase('The name "{name}" is taken.', { name }));
  const own = after.check(reference);
  if (own instanceof Error) throw own;
  const spoilt = before.references.find(
    (other) => after.check(other) instanceof Error && store.state.fields!.find(other),
  );
  if (spoilt !== undefined)
    throw new FormulaError(
      phrase("{name} uses this column, and would no longer work.", { name: before.nameOf(spoilt) }),
    );
  store.choose({ calculated });
}

/** Removes a column with the keys, sorts, groups, filters and trial limits that name it. Throws if a formula uses it. */
export function deleteColumn(store: MeasuresStore, reference: string): void {
  const [user] = usersOf(store, reference);
  if (user !== undefined)
    throw new FormulaError(phrase("{name} uses this column, and would no longer work.", { name: user }));
  const { state, choices } = store;
  const stays = (item: unknown): boolean =>
    !calculatedIn(state.fields!, item).some((field) => field.reference === reference);
  const lists = (["keys", "sortBy", "groupBy", "filterBy", "filters"] as const)
    .filter((name) => !stays(state[name]))
    .map((name) => [name, readList(choices[name] as ListInput<unknown>, name).filter(stays)]);
  if (!stays(state.viewFilters)) store.set({ viewFilters: state.viewFilters.filter(stays) });
  store.choose({
    ...Object.fromEntries(lists),
    calculated: Object.fromEntries(Object.entries(state.calculated).filter(([other]) => other !== reference)),
    limits: Object.fromEntries(Object.entries(state.limits).filter(([other]) => stays(other))),
  });
}

import { isText, textColumn, type IdColumn } from "../../model/columns.js";
import { phrase, type Wording } from "../../model/execution/wording.js";
import type { Field } from "../../model/field.js";
import type { EntryTable, ValueTable } from "../../model/tables.js";
import { identity, isIdentity, orIdentity } from "../lists.js";
import type { Plant, TableLayer } from "../plant.js";
import { keepWhere } from "../statistics/series.js";
import { valueUnits } from "../value-units.js";
import { Evaluator, isAttempt } from "./evaluate.js";

interface CalculatedTables {
  values: ValueTable;
  /** For a column that has one value a unit, and so a process of its own. */
  entries?: EntryTable;
  /** What the user should know of the values. */
  faults: Wording[];
  /** The entries or units that the formula was computed for. */
  rowCount: number;
}

/** The very column where all its rows are kept, so that its joins are shared. */
function idsAt(ids: IdColumn, rows: Int32Array): IdColumn {
  const all = isText(ids) ? ids.codes : ids;
  if (rows.length === all.length && isIdentity(orIdentity(rows))) return ids;
  if (isText(ids)) return { ...ids, codes: rows.map((row) => all[row]) };
  return new Float64Array(rows).map((row) => all[row]);
}

/** Values in several units of measurement cannot go into one formula. */
function mixedUnits(plant: Plant, sources: string[]): Wording[] {
  return sources.flatMap((reference) => {
    const field = plant.fields.get(reference);
    const { codes, names } = valueUnits(plant, field);
    if (!codes || field.kind !== "number") return [];
    const values = { name: field.name, a: names[0], b: names[1] };
    return phrase("It is blank because {name} has values in both {a} and {b}.", values);
  });
}

export function calculatedTables(plant: Plant, field: Field): CalculatedTables {
  const { id, calculated, inputs } = field.dataset!;
  const { plan, sources, unlikeUnits } = calculated!;
  return plant.derive(["calculated", id], () => {
    plant.require(inputs!);
    const evaluator = new Evaluator(plant);
    const rows = evaluator.evaluate(plan);
    const mixed = mixedUnits(plant, sources);
    if (mixed.length) rows.values.fill(NaN);
    const faults = [...mixed, ...evaluator.faults.values()];
    if (unlikeUnits)
      faults.push(
        phrase("It takes {a} and {b} as one unit. Nothing is converted.", {
          a: unlikeUnits[0],
          b: unlikeUnits[1],
        }),
      );

    const kept = keepWhere(identity(rows.values.length), (row) => isAttempt(rows, row));
    const { length } = kept;
    const pick = (column: Float64Array): Float64Array =>
      length === column.length ? column : new Float64Array(kept).map((row) => column[row]);
    const numbers = pick(rows.values);
    const value =
      field.kind === "text"
        ? textColumn(length, (row) => evaluator.texts.all[numbers[row]] ?? null)
        : numbers;
    const { entry } = rows;
    const rowCount = rows.values.length;
    if (entry) {
      const ids = plant.table("entries", plan.processId!).id;
      return {
        values: {
          length,
          process_entry_id: idsAt(
            ids,
            kept.map((row) => entry[row]),
          ),
          value,
        },
        faults,
        rowCount,
      };
    }
    const ids = identity(length);
    const units = idsAt(plant.table("instances", plan.componentId).id, kept);
    const entries = { length, id: ids, unique_identifier_id: units, timestamp: pick(rows.times) };
    return { values: { length, process_entry_id: ids, value }, entries, faults, rowCount };
  });
}

export const calculatedLayer: TableLayer = (plant, { kind, id }) => {
  const { fields } = plant;
  if (kind === "values") return calculatedTables(plant, fields.get(id)).values;
  return calculatedTables(plant, fields.get(fields.property(id, "result").process!.calculated!)).entries!;
};

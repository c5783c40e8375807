import type { Field } from "../../model/field.js";
import { isQuantity } from "../../model/field.js";
import { keyOf, keyResources } from "../../model/keys.js";
import { oneOf } from "../../model/nearest.js";
import { ATTEMPTS, blankRow, type SummaryOptions, type SummaryRow } from "../../model/summary.js";
import type { QueryContext } from "../query.js";
import { scopeResources } from "../scope.js";
import type { Scoped } from "../statistics/options.js";
import { datasetsOf } from "../statistics/pareto.js";
import { MeasureReader } from "./readings.js";
import { summaryRow } from "./row.js";

/** Between pauses, in which other requests are answered and a cancellation is noticed. */
const RECORDS_PER_STEP = 1_000_000;

export interface LoadedSummary {
  rows: SummaryRow[];
  /** The places of the rows that are blank because their measures are not loaded. */
  waiting: number[];
  /** How many measures are searched for a shift, loaded or not. */
  searched: number;
}

const canBeJudged = ({ kind, type }: Field): boolean =>
  kind === "text" ? type === "PARAMETRIC_QUALITATIVE" : kind !== "time";

const attemptsOf = ({ attempts }: SummaryOptions) => oneOf(attempts ?? "first", ATTEMPTS, "attempts");

/** Answers for the measures that are loaded, and waits for no other. */
async function loadedRows(context: QueryContext, options: Scoped<SummaryOptions>): Promise<LoadedSummary> {
  const { plant } = context;
  const { scope } = options;
  const attempts = attemptsOf(options);
  const measures = datasetsOf(plant, options).filter(canBeJudged);
  plant.require(scopeResources(plant, scope));
  const searched = measures.filter(({ kind }) => isQuantity(kind)).length;
  const summary: LoadedSummary = { rows: [], waiting: [], searched };
  const reader = new MeasureReader(plant, scope, attempts);
  // The first pause comes at once, so that charts get their answers and are drawn while this goes on.
  let sincePause = RECORDS_PER_STEP;
  for (const field of measures) {
    if (!keyResources(plant.fields, scope.componentId, keyOf(field)).every((each) => plant.has(each))) {
      summary.waiting.push(summary.rows.length);
      summary.rows.push(blankRow(field));
      continue;
    }
    const readings = reader.read(field);
    summary.rows.push(summaryRow(plant, readings, searched));
    sincePause += readings.records.length;
    if (sincePause < RECORDS_PER_STEP) continue;
    sincePause = 0;
    await context.pause(summary.rows.length / measures.length);
  }
  return summary;
}

/** Answers for one measure, which is loaded if need be. */
function oneRow(
  { plant }: QueryContext,
  options: Scoped<SummaryOptions> & { field: string; searched: number },
): SummaryRow {
  const { scope, searched } = options;
  const field = plant.fields.get(options.field);
  plant.require(keyResources(plant.fields, scope.componentId, keyOf(field)));
  return summaryRow(plant, new MeasureReader(plant, scope, attemptsOf(options)).read(field), searched);
}

export const summaryQueries = { "summary.loaded": loadedRows, "summary.row": oneRow };

// What trial limits would do to a measure, before they are set.
import type { Process } from "../../model/catalog.js";
import { FieldIndex } from "../../model/field-index.js";
import type { Field } from "../../model/field.js";
import type { MeasureKey } from "../../model/measure-key.js";
import type { Overlay } from "../../model/overlay.js";
import { recordScope } from "../../model/scope.js";
import type { Statistics, StatisticsOptions } from "../../model/statistics.js";
import { partsOf, SIDES, withTrialLimits, type Side } from "../../model/trial-limits.js";
import { entriesOf, numberOrNull } from "../entries.js";
import { keptPositions } from "../lists.js";
import type { Plant } from "../plant.js";
import type { QueryContext } from "../query.js";
import { recordsOf } from "../records.js";
import { recordMask } from "../scope.js";
import type { Scoped } from "../statistics/options.js";
import { keepWhere, keyRecords, requireKeys, seriesOf, specificationOf } from "../statistics/series.js";
import { summarize } from "../statistics/summary.js";
import { trialLayer, untriedMeasures } from "./tables.js";

export interface PreviewRequest {
  options: Scoped<StatisticsOptions> & { field: MeasureKey };
  /** All the trial limits that hold on each side of the comparison. */
  before: Overlay["limits"];
  after: Overlay["limits"];
}

export interface Outcome {
  statistics: Pick<Statistics, "n" | "lsl" | "usl" | "cpk" | "ppk" | "warnings">;
  /** The sides on which the values differ in their limits, so that there is no capability index. */
  varying: Side[];
  failed: number;
  judged: number;
  /** The first-pass yield of each of the preview's `processes`. Null where nothing was judged. */
  yields: (number | null)[];
}

export interface TrialPreview {
  processes: string[];
  before: Outcome;
  after: Outcome;
  /** How many first attempts would now pass although they lack a measure that passing ones have. */
  cutShort: number;
}

/** A measure counts as part of every whole run if this share of the passing ones have it. */
const USUAL_SHARE = 0.95;

function judgedBy(plant: Plant, limits: Overlay["limits"]): Plant {
  const below = plant.catalog.datasets.some(({ trial }) => trial) ? plant.below! : plant;
  // Wrong limits are left out here as in every view, and the provider reports them.
  const catalog = withTrialLimits(below.fields, { limits }, () => {});
  return below.under(new FieldIndex(catalog, below.fields), trialLayer);
}

function tally(
  verdicts: Int8Array | undefined,
  counts: (record: number) => unknown,
): Pick<Outcome, "failed" | "judged"> {
  let failed = 0;
  let judged = 0;
  for (let record = 0; record < (verdicts?.length ?? 0); record++) {
    if (verdicts![record] < 0 || !counts(record)) continue;
    judged++;
    if (verdicts![record] === 0) failed++;
  }
  return { failed, judged };
}

function firstAttemptTest(
  plant: Plant,
  { options }: PreviewRequest,
  { id }: Process,
): (entry: number) => boolean {
  const mask = recordMask(plant, recordScope(options.scope), plant.fields.property(id, "result"));
  const { attempt } = entriesOf(plant, id);
  return (entry) => attempt[entry] === 1 && (!mask || mask[entry] !== 0);
}

/** `plant` chooses the records and `judge` gives their verdicts, so that a filter on failures keeps the same ones on both sides. */
function outcomeOf(plant: Plant, judge: Plant, request: PreviewRequest, processes: Process[]): Outcome {
  const { options } = request;
  const series = seriesOf(plant, options.scope, options.field);
  const records = keyRecords(judge, options.field);
  const mask = recordMask(plant, recordScope(options.scope), series.records.field);
  const judgedSeries = { ...series, records };
  const { lsl, usl, changed } = specificationOf(judge, judgedSeries, {});
  const varies = (side: Side): unknown =>
    specificationOf(judge, judgedSeries, side === "lsl" ? { usl: null } : { lsl: null }).changed;
  const limits = { lsl: numberOrNull(lsl), usl: numberOrNull(usl) };
  const { n, cpk, ppk, warnings } = summarize(plant, { ...options, ...limits }).statistics;
  const yields = processes.map((process) => {
    const { failed, judged } = tally(
      judge.table("entries", process.id).is_pass,
      firstAttemptTest(plant, request, process),
    );
    return judged ? 1 - failed / judged : null;
  });
  return {
    statistics: { ...limits, n, warnings, cpk: changed ? null : cpk, ppk: changed ? null : ppk },
    varying: changed ? SIDES.filter(varies) : [],
    ...tally(records.verdicts, (record) => records.unit[record] >= 0 && (!mask || mask[record])),
    yields,
  };
}

/** Marks the entries in which a measure has a verdict. */
function judgedEntries(plant: Plant, { reference, process }: Field): Uint8Array {
  const { verdicts, entry, length } = recordsOf(plant, plant.fields.get(reference));
  const isJudged = new Uint8Array(plant.table("entries", process!.id).length);
  for (let record = 0; record < length; record++)
    if (verdicts![record] >= 0 && entry![record] >= 0) isJudged[entry![record]] = 1;
  return isJudged;
}

/** A tester that stops at the first failure never ran the later measures, which the unit might have failed too. */
function countCutShort(judge: Plant, field: Field, counts: (entry: number) => boolean): number {
  const { id } = field.process!;
  const below = judge.below!;
  const [stored, tried] = [below, judge].map((plant) => plant.table("entries", id).is_pass);
  if (!stored) return 0;
  // Some testers log only a sample of the runs, so a whole run is one that passed and has this measure.
  const logged = keptPositions(judgedEntries(below, field), stored.length);
  const excused = keepWhere(logged, (entry) => stored[entry] === 0 && tried![entry] === 1 && counts(entry));
  const whole = keepWhere(logged, (entry) => stored[entry] === 1);
  if (excused.length === 0 || whole.length === 0) return 0;
  const lacking = new Set<number>();
  for (const other of untriedMeasures(judge, id)) {
    const isJudged = judgedEntries(below, other);
    if (keepWhere(whole, (entry) => isJudged[entry]).length < USUAL_SHARE * whole.length) continue;
    for (const entry of excused) if (!isJudged[entry]) lacking.add(entry);
  }
  return lacking.size;
}

export async function previewTrial(
  { plant, pause }: QueryContext,
  request: PreviewRequest,
): Promise<TrialPreview> {
  const { options } = request;
  requireKeys(plant, options.scope, [options.field]);
  const field = plant.fields.fieldOf(options.field);
  const judging = [field, ...partsOf(plant.fields, field)].filter(
    ({ process }) => !process!.repeats && !process!.calculated,
  );
  const processes = judging.map(({ process }) => process!);
  const before = plant.recent(["before trial", options, request.before], () =>
    outcomeOf(plant, judgedBy(plant, request.before), request, processes),
  );
  await pause();
  const judge = judgedBy(plant, request.after);
  const after = outcomeOf(plant, judge, request, processes);
  const cutShort = judging.reduce(
    (sum, own) => sum + countCutShort(judge, own, firstAttemptTest(plant, request, own.process!)),
    0,
  );
  return { processes: processes.map(({ name }) => name), before, after, cutShort };
}

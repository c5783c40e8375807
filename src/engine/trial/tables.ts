// Values and entries as trial limits judge them. `src/server/query/trial.ts` says the same in SQL.
import type { Dataset, Process } from "../../model/catalog.js";
import { verdictByLimits } from "../../model/cell.js";
import { fieldResources, type Field } from "../../model/field.js";
import { isReading } from "../../model/overload.js";
import type { EntryTable, ValueTable } from "../../model/tables.js";
import { SIDES, triedDatasets } from "../../model/trial-limits.js";
import type { Plant, TableLayer } from "../plant.js";
import { limitReader, recordsOf } from "../records.js";
import { repeatedVerdicts } from "./repeats.js";

/** A reading loses its recorded verdict, so that the limits decide. No limit can speak of a value that was not read. */
function triedValues(stored: ValueTable, { trial }: Dataset): ValueTable {
  const values = stored.value as Float64Array;
  const table = {
    ...stored,
    is_pass: stored.is_pass?.map((verdict, row) => (isReading(values[row]) ? -1 : verdict)),
  };
  for (const side of SIDES) if (trial![side] !== undefined) delete table[side];
  return table;
}

// What is known of an entry, as bits.
const FAILS_TRIAL = 1;
const PASSES_TRIAL = 2;
/** One of its values failed by limits that the trial limits replace. */
const IS_EXCUSED = 4;
const FAILS_OTHERWISE = 8;

function noteTrial(findings: Uint8Array, plant: Plant, below: Plant, field: Field): void {
  const stored = recordsOf(below, below.fields.get(field.reference));
  const { values, verdicts } = stored;
  const recorded = plant.table("values", field.dataset!.id).is_pass;
  const [lsl, usl] = SIDES.map((side) => limitReader(plant, field, side));
  const [storedLsl, storedUsl] = SIDES.map((side) => limitReader(below, stored.field, side));
  // No tester knew of a calculated column, so it is never why an entry failed.
  const canExcuse = !field.dataset!.calculated;
  for (let record = 0; record < stored.length; record++) {
    const entry = stored.entry![record];
    if (entry < 0) continue;
    const kept = recorded?.[record] ?? -1;
    if (kept === 0 && canExcuse) findings[entry] |= FAILS_OTHERWISE;
    if (kept >= 0) continue;
    const verdict = verdictByLimits(values[record], lsl(record), usl(record));
    if (verdict >= 0) findings[entry] |= verdict ? PASSES_TRIAL : FAILS_TRIAL;
    if (verdicts![record] !== 0 || !canExcuse) continue;
    // A reading that failed within its own limits did so for a reason that other limits do not remove.
    const wasWithin = verdictByLimits(values[record], storedLsl(record), storedUsl(record)) === 1;
    findings[entry] |= wasWithin ? FAILS_OTHERWISE : IS_EXCUSED;
  }
}

/** The recorded measures of a process that keep their own limits. */
export function untriedMeasures({ fields }: Plant, processId: string): Field[] {
  return fields.all.filter(
    ({ dataset }) => dataset?.process_id === processId && !dataset.trial && !dataset.calculated,
  );
}

function noteOtherFailures(findings: Uint8Array, below: Plant, others: Field[]): void {
  const fields = others.map(({ reference }) => below.fields.get(reference));
  below.require(fields.flatMap(fieldResources));
  for (const field of fields) {
    const { verdicts, entry } = recordsOf(below, field);
    for (let record = verdicts!.indexOf(0); record >= 0; record = verdicts!.indexOf(0, record + 1))
      if (entry![record] >= 0) findings[entry![record]] |= FAILS_OTHERWISE;
  }
}

/**
 * An entry fails if the trial limits fail it. One that had failed passes if they excuse all of its values that failed.
 * In a process that has no results at all, an entry that they pass gets the result of its measures.
 */
function triedVerdicts(plant: Plant, below: Plant, { id }: Process): Int8Array {
  const { is_pass, length } = below.table("entries", id);
  const verdicts = is_pass?.slice() ?? new Int8Array(length).fill(-1);
  const hasResults = verdicts.some((verdict) => verdict >= 0);
  const findings = new Uint8Array(length);
  for (const dataset of triedDatasets(plant.catalog, id))
    noteTrial(findings, plant, below, plant.fields.get(dataset.id));
  const mayPass = (entry: number): boolean =>
    !(findings[entry] & FAILS_TRIAL) &&
    Boolean(
      hasResults ? verdicts[entry] === 0 && findings[entry] & IS_EXCUSED : findings[entry] & PASSES_TRIAL,
    );
  // Narrower limits need none of the other measures, which may be thousands.
  if (findings.some((_, entry) => mayPass(entry)))
    noteOtherFailures(findings, below, untriedMeasures(plant, id));
  for (let entry = 0; entry < length; entry++) {
    if (findings[entry] & FAILS_TRIAL) verdicts[entry] = 0;
    else if (mayPass(entry)) verdicts[entry] = findings[entry] & FAILS_OTHERWISE ? 0 : 1;
  }
  return verdicts;
}

function triedEntries(plant: Plant, below: Plant, process: Process): EntryTable {
  const is_pass = (process.repeats ? repeatedVerdicts : triedVerdicts)(plant, below, process);
  return { ...below.table("entries", process.id), is_pass };
}

export const trialLayer: TableLayer = (plant, { kind, id }, below) =>
  kind === "values"
    ? triedValues(below.table("values", id), plant.fields.get(id).dataset!)
    : triedEntries(plant, below, plant.fields.property(id, "result").process!);

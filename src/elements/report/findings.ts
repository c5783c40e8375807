// What a certificate lists for a unit and its parts. Whatever is missing is a line too, so that it bars a pass.
import type { AssemblyMember } from "../../engine/history/assembly.js";
import type { Run, RunValue } from "../../engine/history/runs.js";
import type { UnitRef } from "../../model/cell.js";
import type { Field } from "../../model/field.js";
import { keyOf } from "../../model/keys.js";
import type { MeasuresStore } from "../../state/store.js";
import { loadValues } from "../unit/runs.js";

export interface Reading {
  field: Field;
  /** Undefined for a measure that should have been judged, and has no value. */
  value?: RunValue;
  /** The measure's values in earlier attempts. */
  earlier: RunValue[];
}

/** A unit's latest run of a process, with the latest values of each measure, which a retest may not have repeated. */
export interface Step {
  run: Run;
  earlier: Run[];
  readings: Reading[];
  /** Why values could not be loaded. */
  problems: string[];
}

export type Member = AssemblyMember & { steps: Step[] };

async function isJudged(store: MeasuresStore, field: Field, signal: AbortSignal): Promise<boolean> {
  if (field.kind === "verdict") return true;
  const { lsl, usl, limitsVary } = await store.query("chart.style", keyOf(field), { signal });
  return Boolean(limitsVary) || (lsl ?? usl) !== undefined;
}

async function stepOf(
  store: MeasuresStore,
  unit: UnitRef,
  part: UnitRef,
  runs: Run[],
  signal: AbortSignal,
): Promise<Step> {
  const fields = store.state.fields!;
  const [run, ...earlier] = runs.sort((a, b) => b.attempt - a.attempt);
  const { processId } = run;
  const datasetIds = fields.catalog.datasets
    .filter(({ process_id }) => process_id === processId)
    .map(({ id }) => id);
  const wanted = { processId, datasetIds, part, fromAttempt: 1, rest: 0 };
  const { values, problems } = await loadValues(store, unit, wanted, signal);
  const readings = datasetIds.map(async (id): Promise<Reading[]> => {
    const field = fields.get(id);
    const own = values.filter(({ datasetId }) => datasetId === id);
    // A retest that left a measure blank does not undo what was read before.
    const read = own.filter(({ value, verdict }) => (value ?? verdict) !== null);
    const latest = Math.max(...read.map(({ attempt }) => attempt));
    const earlier = read.filter(({ attempt }) => attempt < latest);
    if (read.length)
      return read.filter(({ attempt }) => attempt === latest).map((value) => ({ field, value, earlier }));
    const isMissed = await isJudged(store, field, signal).catch(() => true);
    return isMissed ? [{ field, earlier }] : [];
  });
  return { run, earlier, readings: (await Promise.all(readings)).flat(), problems };
}

export async function loadMembers(
  store: MeasuresStore,
  unit: UnitRef,
  signal: AbortSignal,
): Promise<Member[]> {
  const members = await store.query("history.assembly", { unit }, { signal });
  const withSteps = members.map(async (member) => {
    const processIds = [...new Set(member.runs.map(({ processId }) => processId))];
    const steps = processIds.map((id) =>
      stepOf(
        store,
        unit,
        member.unit,
        member.runs.filter(({ processId }) => processId === id),
        signal,
      ),
    );
    return { ...member, steps: await Promise.all(steps) };
  });
  return Promise.all(withSteps);
}

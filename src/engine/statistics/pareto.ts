import { lineageComponents } from "../../model/catalog.js";
import { MeasuresError } from "../../model/errors.js";
import type { Field } from "../../model/field.js";
import { keyOf, withAttempts } from "../../model/keys.js";
import { suggestion } from "../../model/nearest.js";
import { recordScope } from "../../model/scope.js";
import type { Pareto, ParetoOptions } from "../../model/statistics.js";
import type { Plant } from "../plant.js";
import type { QueryContext } from "../query.js";
import { recordMask } from "../scope.js";
import { checkList, type Scoped } from "./options.js";
import { keyRecords, optionKey, requireKeys } from "./series.js";

/** Any value may carry a verdict or limits of its own, so the catalog cannot rule a dataset out. */
export function datasetsOf(plant: Plant, { process, scope }: Scoped<ParetoOptions>): Field[] {
  const datasets = plant.fields.all.filter(({ dataset }) => dataset);
  if (!process) {
    const lineage = lineageComponents(plant.catalog, scope.componentId);
    return datasets.filter(({ component, process }) => lineage.includes(component.id) && !process!.repeats);
  }
  const ids = plant.catalog.processes.map(({ id }) => id);
  if (ids.includes(process)) return datasets.filter((field) => field.process!.id === process);
  throw new MeasuresError(
    "NOT_FOUND",
    `There is no process "${process}".${suggestion(String(process), ids)}`,
    "process",
  );
}

export function pareto({ plant }: QueryContext, options: Scoped<ParetoOptions>): Pareto {
  const { scope } = options;
  const named = checkList(options.fields, "fields")?.map((input) => optionKey(plant, input, "fields"));
  const keys = (named?.length ? named : datasetsOf(plant, options).map(keyOf)).map((key) =>
    withAttempts(options, key),
  );
  requireKeys(plant, scope, keys);
  let notJudged = 0;
  const counts = [...new Map(keys.map((key) => [plant.fields.fieldOf(key), key]))].map(([field, key]) => {
    const { verdicts, values, unit, length } = keyRecords(plant, key);
    const mask = recordMask(plant, recordScope(scope), field);
    let failed = 0;
    let tested = 0;
    for (let record = 0; record < length; record++) {
      if (unit[record] < 0 || (mask && !mask[record])) continue;
      const verdict = verdicts?.[record] ?? -1;
      if (verdict === 0) failed++;
      if (verdict >= 0) tested++;
      else if (!Number.isNaN(values[record])) notJudged++;
    }
    return { field: field.reference, name: (field.dataset ?? field.process ?? field).name, failed, tested };
  });
  const failed = counts.reduce((sum, count) => sum + count.failed, 0);
  const tested = counts.reduce((sum, count) => sum + count.tested, 0);
  let running = 0;
  const bars = counts
    .filter((count) => count.failed)
    .sort((a, b) => b.failed - a.failed)
    .map((count) => {
      running += count.failed;
      return { ...count, share: count.failed / failed, cumulative: running / failed };
    });
  return { bars, failed, tested, notJudged };
}

import { badRequest } from "../../model/errors.js";
import type { Metric } from "../../model/field.js";
import type { RecordSource, Reducer, Schema } from "./seam.js";

export interface Aggregate {
  source: RecordSource;
  reducer: Reducer;
}

/** What a built-in metric is the product of. Only the rolled yield has more than one factor. */
export function metricFactors({ fields }: Schema, { metric, field, reference }: Metric): Aggregate[] {
  // A unit's next process would pass for a retest.
  if (field.process?.repeats && !field.dataset) {
    const { id } =
      fields.catalog.processes.find(
        ({ component_id, repeats }) => !repeats && component_id === field.component.id,
      ) ?? field.process;
    const instead = `"${id}.${metric}" or "${field.component.id}.rolled_yield"`;
    throw badRequest(`"${reference}" spans several processes. Use ${instead}.`, reference);
  }
  switch (metric) {
    case "count":
      return [{ source: { field }, reducer: "records" }];
    case "first_pass_yield":
      return [{ source: { field, attempt: "first" }, reducer: "avg" }];
    case "final_yield":
      return [{ source: { field, attempt: "last" }, reducer: "avg" }];
    case "retest_rate":
      return [{ source: { field, attempt: "first" }, reducer: metric }];
    case "rolled_yield":
      return fields.catalog.processes
        .filter(({ component_id, repeats }) => !repeats && component_id === field.component.id)
        .map(({ id }) => ({
          source: { field: fields.property(id, "result"), attempt: "first" },
          reducer: "avg",
        }));
    default:
      return [{ source: { field }, reducer: metric }];
  }
}

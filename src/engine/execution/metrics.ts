import type { Metric } from "../../model/field.js";
import type { RecordSource, Reducer, Schema } from "./seam.js";

export interface Aggregate {
  source: RecordSource;
  reducer: Reducer;
}

/** What a built-in metric is the product of. Only the rolled yield has more than one factor. */
export function metricFactors({ fields }: Schema, { metric, field }: Metric): Aggregate[] {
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

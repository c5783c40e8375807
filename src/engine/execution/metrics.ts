import { badRequest } from "../../model/errors.js";
import type { Metric } from "../../model/field.js";
import { ownProcesses } from "../rework.js";
import type { RecordSource, Reducer, Schema } from "./seam.js";

export interface Aggregate {
  source: RecordSource;
  reducer: Reducer;
}

/** What a built-in metric is the product of. Only the rolled yield has more than one factor. */
export function metricFactors({ fields }: Schema, { metric, field, reference }: Metric): Aggregate[] {
  const processes = ownProcesses(fields.catalog, field.component.id);
  if (metric === "count") return [{ source: { field }, reducer: field.dataset ? "values" : "records" }];
  // A unit's next process would pass for a retest.
  if (field.process?.repeats && !field.dataset && metric !== "failures") {
    const { id } = processes[0] ?? field.process;
    const instead = `"${id}.${metric}" or "${field.component.id}.rolled_yield"`;
    throw badRequest(`"${reference}" spans several processes. Use ${instead}.`, reference);
  }
  switch (metric) {
    case "first_pass_yield":
      return [{ source: { field, attempt: "first" }, reducer: "avg" }];
    // A unit's outcome belongs where and when it was first tested, not to the bench that retested it.
    case "final_yield":
    case "retest_rate":
      return [{ source: { field, attempt: "first" }, reducer: metric }];
    case "rolled_yield":
      return processes
        .filter(({ rework }) => !rework)
        .map(({ id, rework }) => ({
          source: {
            field: fields.property(id, "result"),
            attempt: "first",
            ...(rework === undefined && processes.length > 1 && { unlessRework: true }),
          },
          reducer: "avg",
        }));
    default:
      return [{ source: { field }, reducer: metric }];
  }
}

/** The records that a drill into a field or a metric starts from. */
export function drillSource(schema: Schema, reference: string): RecordSource {
  const metric = schema.fields.findMetric(reference);
  if (!metric) return { field: schema.fields.get(reference) };
  const factors = metricFactors(schema, metric);
  return factors.length === 1 ? factors[0].source : { field: metric.field };
}

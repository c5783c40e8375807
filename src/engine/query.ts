import type { Plant } from "./plant.js";

/** What a query is given beside its parameters. A query is `(context, params) => result`, or a promise of one. */
export interface QueryContext {
  readonly plant: Plant;
  /** Lets other requests in, reports progress from 0 to 1, and throws if this request was cancelled. */
  pause(progress?: number): Promise<void>;
}

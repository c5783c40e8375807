import { cancelled, toMeasuresError } from "../model/errors.js";
import { checkOptionNames } from "../model/option-names.js";
import { plainCopy } from "../model/plain.js";
import type { Scope } from "../model/scope.js";
import { isListed, type MeasureSummary, type SummaryOptions, type SummaryRow } from "../model/summary.js";
import type { MeasuresStore } from "./store.js";

/** Few enough that a measure which another view asks for does not queue behind thousands. */
const LOADS_AT_ONCE = 6;

export type SummaryRequest = SummaryOptions & { scope: Scope };

interface Watcher {
  signal?: AbortSignal;
  /** Called whenever a row has come while others are still blank. `rows` gives them as they then stand. */
  onProgress?(rows: () => SummaryRow[]): void;
}

/** A row for every measure. Those that are not loaded follow one by one, and one that fails says so in its row. */
export async function readSummary(
  store: MeasuresStore,
  request: SummaryRequest,
  { signal, onProgress }: Watcher = {},
): Promise<SummaryRow[]> {
  const fields = await store.ready();
  const { rows, waiting, searched } = await store.query("summary.loaded", request, { signal });
  const listed = (): SummaryRow[] => rows.filter((row) => isListed(fields.get(row.field), row));
  const loadInTurn = async (): Promise<void> => {
    for (let place = waiting.shift(); place !== undefined; place = waiting.shift()) {
      if (signal?.aborted) throw cancelled();
      onProgress?.(listed);
      const blank = rows[place];
      rows[place] = await store
        .query("summary.row", { ...request, field: blank.field, searched }, { signal })
        .catch((cause) => {
          const { code, message } = toMeasuresError(cause);
          if (code === "CANCELLED") throw cause;
          return { ...blank, error: { code, message } };
        });
    }
    onProgress?.(listed);
  };
  if (waiting.length) await Promise.all(Array.from({ length: LOADS_AT_ONCE }, loadInTurn));
  return listed();
}

/** Answers a script's call under the shared filters. */
export async function summarizeMeasures(
  store: MeasuresStore,
  options: SummaryOptions = {},
): Promise<MeasureSummary> {
  const given = plainCopy(options);
  checkOptionNames(given, ["process", "attempts"], "This method");
  await store.ready();
  return { rows: await readSummary(store, { ...given, scope: store.scope() }) };
}

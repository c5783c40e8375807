import type { GroupSummary } from "../../engine/units/groups.js";
import { keyId, type MeasureKey } from "../../model/measure-key.js";
import type { Scope } from "../../model/scope.js";
import type { MeasuresElement } from "../../ui/measures-element.js";
import { ViewTask } from "../../ui/view-task.js";
import type { GridColumn, GridPage } from "./page.js";

interface TotalsRequest {
  scope: Scope;
  keys: MeasureKey[];
}

/** The summaries over all matching rows. They come after the rows, and only for the columns near the view. */
export class Totals {
  private readonly task: ViewTask<
    TotalsRequest,
    { scope: string; figures: Map<string, GroupSummary | null> }
  >;

  constructor(host: MeasuresElement, page: () => GridPage | undefined) {
    this.task = new ViewTask(host, {
      quiet: true,
      request() {
        const shown = page();
        const loaded = shown?.columns.filter(({ slot }) => shown.styles[slot]);
        return loaded && { scope: shown!.request.scope, keys: loaded.map(({ key }) => key) };
      },
      async run({ scope, keys }, store, signal) {
        const figures = new Map<string, GroupSummary | null>();
        // One key at a time, so that a sort or a scroll never waits behind all of them.
        for (const key of keys)
          figures.set(
            keyId(key),
            (await store.query("units.summary", { scope, keys: [key] }, { signal }))[0],
          );
        return { scope: JSON.stringify(scope), figures };
      },
    });
  }

  /** Reads the figures for a page's rows. Those of an earlier filter are never shown under newer rows. */
  of(page: GridPage): (column: GridColumn) => GroupSummary | null | undefined {
    const { value } = this.task;
    const figures = value?.scope === JSON.stringify(page.request.scope) ? value.figures : undefined;
    return ({ id }) => figures?.get(id);
  }
}

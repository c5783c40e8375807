import { html } from "lit";
import type { Scope } from "../../model/scope.js";
import { openedField } from "../../state/actions.js";
import { execute } from "../../state/execution.js";
import type { MeasuresElement } from "../../ui/measures-element.js";
import { ViewTask } from "../../ui/view-task.js";
import { layoutIn } from "./layout.js";

/**
 * How many runs of the open measure's process failed. The summary cannot tell: a run may fail with no measure to
 * blame, or only on a later attempt.
 */
export class FailedRuns {
  private readonly task: ViewTask<
    { id: string; name: string; scope: Scope },
    { name: string; failed: number; runs: number }
  >;

  constructor(private readonly host: MeasuresElement) {
    this.task = new ViewTask(host, {
      quiet: true,
      request(store) {
        const process = openedField(store.state)?.process;
        if (!process || process.calculated || layoutIn(store).tab !== "summary") return undefined;
        return { id: process.id, name: process.name, scope: store.scope() };
      },
      async run({ id, name, scope }, store, signal) {
        const result = await execute(
          store,
          { measures: [`${id}.failures`, `${id}.count`] },
          { scope, signal },
        );
        const [failed, runs] = (await result.readAll()).data.flat().map(Number);
        return { name, failed, runs };
      },
    });
  }

  render(): unknown {
    const { value } = this.task;
    if (!value?.failed) return "";
    return html`<span class="failed-runs muted"
      >${this.host.t("{name}: {failed} of {runs} runs failed, retests included", value)}</span
    >`;
  }
}

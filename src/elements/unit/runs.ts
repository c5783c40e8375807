import { html, type TemplateResult } from "lit";
import type { UnitHistory } from "../../engine/history/queries.js";
import type { Run, RunValue } from "../../engine/history/runs.js";
import type { UnitRef } from "../../model/cell.js";
import { toMeasuresError } from "../../model/errors.js";
import type { FieldIndex } from "../../model/field-index.js";
import type { MeasuresStore } from "../../state/store.js";
import { limitsLabel, renderMark, renderValue, renderVerdict } from "../../ui/cells/index.js";
import { button } from "../../ui/controls/form.js";
import type { MeasuresElement } from "../../ui/measures-element.js";
import { ViewTask } from "../../ui/view-task.js";

/** Each dataset is a download for all units, so only the first are loaded at once. Each click then loads more. */
const FIRST_DATASETS = 60;
const MORE_DATASETS = 200;

interface WantedValues {
  processId: string;
  datasetIds: string[];
  fromAttempt: number;
  part?: UnitRef;
  /** The process's datasets that are not asked for yet. */
  rest: number;
}

interface LoadedValues extends WantedValues {
  values: RunValue[];
  problems: string[];
}

/** A dataset that fails to load leaves the others to be shown. */
export async function loadValues(
  store: MeasuresStore,
  unit: UnitRef,
  wanted: WantedValues,
  signal: AbortSignal,
): Promise<LoadedValues> {
  const { part, fromAttempt } = wanted;
  const ask = (datasetIds: string[]): Promise<RunValue[]> =>
    store.query("history.values", { unit, part, datasetIds, fromAttempt }, { signal });
  const problems = new Set<string>();
  const askAlone = (id: string): Promise<RunValue[]> =>
    ask([id]).catch((error) => {
      problems.add(toMeasuresError(error).message);
      return [];
    });
  const values = await ask(wanted.datasetIds).catch(async (error) => {
    if (signal.aborted) throw error;
    return (await Promise.all(wanted.datasetIds.map(askAlone))).flat();
  });
  return { ...wanted, values, problems: [...problems] };
}

/** A unit's process entries in order of time, each with its values, limits and results. */
export class Runs {
  /** How many datasets the user has asked for, by process. */
  private readonly asked = new Map<string, number>();
  private readonly task;

  constructor(
    private readonly host: MeasuresElement,
    history: () => UnitHistory | undefined,
  ) {
    this.task = new ViewTask(host, {
      quiet: true,
      request: (_, fields) =>
        history() && { unit: history()!.unit, wanted: this.wanted(history()!.runs, fields) },
      run: async ({ unit, wanted }, store, signal) => ({
        unit,
        loaded: await Promise.all(wanted.map((one) => loadValues(store, unit, one, signal))),
      }),
    });
  }

  render({ unit, runs, notRun }: UnitHistory): TemplateResult {
    const { t } = this.host;
    const fields = this.host.store!.state.fields!;
    const { value } = this.task;
    // The last unit's values must never stand under this one's name.
    const loaded = JSON.stringify(value?.unit) === JSON.stringify(unit) ? value!.loaded : undefined;
    const nameOf = (id: string): string => {
      const process = fields.catalog.processes.find((each) => each.id === id);
      return process?.calculated ? t("Calculated") : (process?.name ?? id);
    };
    return html`
      ${runs.map((run) =>
        this.renderRun(
          run,
          nameOf(run.processId),
          loaded?.find(({ processId }) => processId === run.processId),
        ),
      )}
      ${runs.length || notRun.length ? "" : html`<p class="muted">${t("No process records")}</p>`}
      ${notRun.length ? html`<p class="muted">${t("Not run: {list}", { list: notRun.map(nameOf).join(", ") })}</p>` : ""}
    `;
  }

  private wanted(runs: Run[], { catalog }: FieldIndex): WantedValues[] {
    let unasked = FIRST_DATASETS;
    return [...new Set(runs.map(({ processId }) => processId))].map((processId) => {
      const ids = catalog.datasets.filter(({ process_id }) => process_id === processId).map(({ id }) => id);
      const share = Math.min(unasked, ids.length);
      unasked -= share;
      const datasetIds = ids.slice(0, Math.max(share, this.asked.get(processId) ?? 0));
      const fromAttempt = runs.find((run) => run.processId === processId)!.attempt;
      return { processId, datasetIds, fromAttempt, rest: ids.length - datasetIds.length };
    });
  }

  private renderRun(run: Run, name: string, loaded: LoadedValues | undefined): TemplateResult {
    const { host } = this;
    const { t, formatter } = host;
    const facts = [
      run.station !== null && `${t("Station")} ${run.station}`,
      run.operator !== null && `${t("Operator")} ${run.operator}`,
      run.cycleTime !== null && `${t("Cycle time")} ${formatter.duration(run.cycleTime)}`,
    ].filter(Boolean);
    return html`<div class="run ${run.verdict?.toLowerCase()}" part="run">
      <div class="run-title">
        <strong>${name}</strong>
        ${renderVerdict(host, run.verdict)}
        ${run.attempt > 1 ? html`<span class="badge">${t("Attempt {n}", { n: run.attempt })}</span>` : ""}
        <span class="muted when">${run.time === null ? "" : formatter.time(run.time)}</span>
      </div>
      <div class="muted facts">${facts.map((fact) => html`<span>${fact}</span>`)}</div>
      ${loaded ? this.renderValues(run, name, loaded) : html`<progress aria-label=${t("Loading…")}></progress>`}
    </div>`;
  }

  private renderValues(run: Run, name: string, loaded: LoadedValues): TemplateResult {
    const { host } = this;
    const { t } = host;
    const { processId, datasetIds, problems, rest } = loaded;
    const values = loaded.values.filter(({ attempt }) => attempt === run.attempt);
    const more = (): void => {
      this.asked.set(processId, datasetIds.length + MORE_DATASETS);
      host.requestUpdate();
    };
    const moreText = t("Show more measures ({n} left)", { n: rest });
    return html`
      ${
        values.length
          ? html`<table aria-label=${name}>
              ${values.map((value) => this.renderRow(value))}
            </table>`
          : ""
      }
      ${
        problems.length
          ? html`<p role="alert">
              ${problems.slice(0, 3).join(" ")} ${button(t("Retry"), () => host.store!.retry())}
            </p>`
          : ""
      }
      ${rest ? button(this.task.loading ? t("Loading…") : moreText, more, "more") : ""}
    `;
  }

  private renderRow(shown: RunValue): unknown {
    const { host } = this;
    const field = host.store!.state.fields!.find(shown.datasetId);
    if (!field) return "";
    const { style, verdict } = shown;
    const limits = limitsLabel(host, shown, style);
    return html`<tr>
      <th scope="row">${field.name}</th>
      <td colspan=${limits ? 1 : 2}>
        <span class="value ${verdict === "FAIL" ? "failed" : ""}">
          ${renderValue(host, shown, { type: field.type, style })}
          ${renderMark(host, style.kind === "verdict" ? null : verdict)}
        </span>
      </td>
      ${limits && html`<td class="muted">${limits}</td>`}
    </tr>`;
  }
}

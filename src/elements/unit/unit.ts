import { html, type TemplateResult } from "lit";
import { property, state } from "lit/decorators.js";
import { keyed } from "lit/directives/keyed.js";
import type { UnitHistory } from "../../engine/history/queries.js";
import type { UnitRef } from "../../model/cell.js";
import type { FieldIndex } from "../../model/field-index.js";
import type { MeasuresStore } from "../../state/store.js";
import { cellStyles, selectUnit } from "../../ui/cells/index.js";
import { ContainmentDialog } from "../../ui/containment.js";
import { button, iconButton } from "../../ui/controls/form.js";
import { icon } from "../../ui/icons.js";
import { MeasuresElement } from "../../ui/measures-element.js";
import { theme } from "../../ui/theme.js";
import { ViewTask } from "../../ui/view-task.js";
import { Genealogy, renderStatus } from "./genealogy.js";
import { Runs } from "./runs.js";
import { styles } from "./styles.js";
import { findUnits, serialSubject, type Subject } from "./subject.js";
import { Trail } from "./trail.js";

const RUNS_PER_PAGE = 100;

interface HistoryRequest {
  subject: Subject;
  limit: number;
}

/** The history, and the other units that have the serial number asked for. */
type ShownHistory = UnitHistory & { namesakes: UnitRef[] };

async function load(
  { subject, limit }: HistoryRequest,
  store: MeasuresStore,
  signal: AbortSignal,
): Promise<ShownHistory> {
  const [unit, ...namesakes] = await findUnits(store, subject, signal);
  return { ...(await store.query("history.unit", { unit, limit }, { signal })), namesakes };
}

/**
 * One serial number: what it is part of, what it holds or once held, and every process run with its values,
 * limits and results. For a part or lot it lists and exports the top-level units that hold it.
 * It follows the selected row or point unless `identifier` is set, and ignores the shared
 * filters. It is 480px high unless the page sets a height.
 *
 * @tagname measures-unit
 * @slot loading - Replaces the loading state.
 * @slot error - Replaces the error state.
 * @slot empty - Replaces the state in which no unit is selected.
 * @fires {CustomEvent<UnitSelectDetail>} measures-select - The user went to a related unit; `detail.unit` names it. Prevent the default to stay.
 * @fires measures-loading - A unit started or finished loading.
 * @fires measures-error - The unit was not found or could not be loaded.
 * @csspart frame - The outer box.
 * @csspart header - The serial number and its details.
 * @csspart tree - The parents and parts.
 * @csspart history - The list of process runs.
 * @csspart run - One process run.
 * @csspart popup - A dialog.
 * @csspart state - The loading, error or empty state.
 */
export class MeasuresUnit extends MeasuresElement {
  static override styles = [theme, cellStyles, styles];

  /** The serial or lot number to show, of any component. Without it the element follows the selection. */
  @property() identifier?: string;

  /** The component in which to look for `identifier`, where several have that number. */
  @property({ attribute: "component-id" }) componentId?: string;

  @state() private limit = RUNS_PER_PAGE;

  // Controllers update in this order, and each reads the one before it.
  private readonly trail = new Trail(this, () =>
    this.serial ? `${this.componentId} ${this.serial}` : undefined,
  );
  private readonly task = new ViewTask(this, {
    request: (store, fields) => this.request(store, fields),
    run: load,
  });
  private readonly runs = new Runs(this, () => this.task.value);
  private readonly genealogy = new Genealogy(this);
  private readonly containment = new ContainmentDialog(this);

  private get serial(): string {
    return String(this.identifier ?? "").trim();
  }

  protected override render(): TemplateResult {
    const { t, task } = this;
    const isEmpty = !this.serial && !this.trail.current;
    const standIn = this.renderState(
      isEmpty ? undefined : task,
      isEmpty,
      t("Select a row or a point to see its history."),
    );
    return html`<div class="frame" part="frame" tabindex="-1">
      ${standIn ?? this.renderUnit(task.value!)}
    </div>`;
  }

  private request(store: MeasuresStore, fields: FieldIndex): HistoryRequest | undefined {
    const { limit, serial: identifier } = this;
    if (this.trail.current) return { subject: this.trail.current, limit };
    if (!identifier) return undefined;
    return { subject: serialSubject(store, fields, identifier, this.componentId), limit };
  }

  private back(): void {
    this.trail.back();
    if (!this.trail.canGoBack) this.renderRoot.querySelector<HTMLElement>(".frame")!.focus();
  }

  private renderUnit(shown: ShownHistory): TemplateResult {
    const { t, formatter } = this;
    const { unit, createdAt, runs, runCount } = shown;
    const componentName = ({ componentId }: UnitRef): string =>
      this.store!.state.fields!.component(componentId).name;
    const details = [
      [t("Part number"), shown.partNumber],
      [t("Work order"), shown.workOrder],
      [t("Work order phase"), shown.workOrderPhase],
      [t("Created"), createdAt === null ? null : formatter.time(createdAt)],
    ].filter(([, value]) => value !== null);
    const whereUsed = html`<button
      type="button"
      class="button"
      aria-haspopup="dialog"
      @click=${(event: Event) => this.containment.open(event.currentTarget as HTMLElement, unit)}
    >
      ${icon("search")}${t("Where used")}
    </button>`;
    const earlier = t("Show earlier runs ({n} left)", { n: runCount - runs.length });
    return html`
      <div class="header" part="header">
        <div class="title">
          ${this.trail.canGoBack ? iconButton("left", t("Back"), () => this.back()) : ""}
          <strong role="status">${unit.identifier}</strong>
          <span class="muted">${componentName(unit)}</span>
          ${renderStatus(this, shown.status)}
          <span class="tools">
            ${shown.parents.relatives.length ? whereUsed : ""}
            ${shown.namesakes.map((other) => button(t("Also: {name}", { name: componentName(other) }), () => selectUnit(this, { ...other })))}
          </span>
        </div>
        <dl ?hidden=${!details.length}>
          ${details.map(
            ([name, value]) =>
              html`<div>
                <dt class="muted">${name}</dt>
                <dd>${value}</dd>
              </div>`,
          )}
        </dl>
      </div>
      <div class="body">
        ${this.genealogy.render(shown)}
        ${keyed(
          `${unit.componentId} ${unit.id}`,
          html`<div
            class="history"
            part="history"
            role="group"
            tabindex="0"
            aria-label=${t("Process history")}
          >
            ${runCount > runs.length ? button(earlier, () => (this.limit += RUNS_PER_PAGE), "more") : ""}
            ${this.runs.render(shown)}
          </div>`,
        )}
      </div>
    `;
  }
}

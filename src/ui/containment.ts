import { css, html, type ReactiveController } from "lit";
import type { Containment, ContainmentOptions, Holder } from "../model/drivers.js";
import { button, formStyles, textInput } from "./controls/form.js";
import { openDialog, type Popup } from "./controls/index.js";
import { ExportTask } from "./download.js";
import { emit } from "./events.js";
import type { MeasuresElement } from "./measures-element.js";
import { trialLines } from "./trial/wording.js";
import { ViewTask } from "./view-task.js";

/** An export has every row. */
const ROWS_SHOWN = 500;

const styles = css`
  dialog.containment {
    width: 760px;
  }
  .holders {
    max-height: min(380px, var(--_view-height) * 0.5);
    overflow: auto;
    border: 1px solid var(--_border);
    border-radius: calc(var(--_radius) * 0.75);
  }
  .holders table {
    width: 100%;
    font: inherit;
    color: inherit;
    border-spacing: 0;
  }
  .holders :is(th, td) {
    padding: 2px 10px;
    text-align: start;
    white-space: nowrap;
    border-bottom: 1px solid var(--_line);
  }
  .holders th {
    position: sticky;
    top: 0;
    height: 30px;
    font-weight: 600;
    background: var(--_surface);
  }
  .holders .button.quiet {
    margin-left: -6px;
    color: var(--_accent);
  }
`;

type Suspect = Pick<ContainmentOptions, "identifier" | "componentId">;

/** A dialog that lists and exports the top-level units holding a lot or serial number. Make one per element. */
export class ContainmentDialog implements ReactiveController {
  private popup: Popup | undefined;
  private suspect: Suspect | undefined;
  private typed = "";
  private filtered = false;
  private readonly task: ViewTask<ReturnType<ContainmentDialog["request"]> & object, Containment>;
  private readonly exporting: ExportTask;

  constructor(private readonly host: MeasuresElement) {
    this.exporting = new ExportTask(host);
    this.task = new ViewTask(host, {
      quiet: true,
      request: () => this.request(),
      run: (request, store, signal) =>
        store.query("statistics.containment", { ...request, limit: ROWS_SHOWN }, { signal }),
    });
    host.addController(this);
  }

  /** Without a suspect, the user types one. */
  open(anchor: Element, suspect?: Suspect): void {
    const { host } = this;
    this.typed = suspect?.identifier ?? "";
    this.filtered = false;
    this.show(suspect && { identifier: suspect.identifier, componentId: suspect.componentId });
    this.popup = openDialog(anchor, {
      label: host.t("Where used"),
      className: "containment",
      styles: [formStyles, styles],
      content: () => this.render(),
      onClose: () => this.show(undefined),
    });
    if (!suspect) this.popup.element.querySelector("input")!.focus();
  }

  hostUpdated(): void {
    if (this.popup?.isOpen) this.popup.update();
  }

  hostDisconnected(): void {
    this.popup?.close();
  }

  private request() {
    const { suspect, filtered } = this;
    return suspect && { ...suspect, filtered, scope: this.host.store!.scope() };
  }

  private show(suspect: Suspect | undefined): void {
    this.suspect = suspect;
    this.host.requestUpdate();
  }

  private save(format: "csv" | "xlsx"): void {
    const { store, t } = this.host;
    const request = {
      ...this.request()!,
      format,
      context: trialLines(this.host),
      header: [t("Suspect"), t("Component"), ...this.headings()],
    };
    const name = `${t("Where used")} ${request.identifier}.${format}`;
    store!.pending.track(
      this.exporting.run((options) => store!.query("export.containment", request, options), name),
    );
  }

  private headings(): string[] {
    const { t } = this.host;
    return [t("Serial number"), t("Status"), t("Part number"), t("Work order"), t("Through")];
  }

  private select({ componentId, id, identifier }: Holder): void {
    const unit = { componentId, id, identifier };
    this.popup!.close();
    if (emit(this.host, "select", { unit })) this.host.store!.set({ selectedUnit: unit });
  }

  private render(): unknown {
    const { t } = this.host;
    const { value, error, loading } = this.task;
    const find = (): void => this.show(this.typed.trim() ? { identifier: this.typed.trim() } : undefined);
    const label = t("Lot or serial number");
    const onKey = ({ key, target }: KeyboardEvent): unknown =>
      key === "Enter" && (target as Element).localName === "input" && find();
    // A list that stayed while the next one loads would be taken for the new suspect's.
    const result = loading ? undefined : value;
    return html`<div class="form">
      <div class="inline" @keydown=${onKey}>
        ${textInput(label, this.typed, (text) => (this.typed = text), label)}${button(t("Find"), find)}
      </div>
      ${error ? html`<p role="alert">${error.message}</p>` : html`<p role="status">${loading ? t("Loading…") : result && this.summary(result)}</p>`}
      ${result?.total ? this.renderTable(result) : ""}
      <div class="actions" ?hidden=${!this.suspect || Boolean(error)}>
        <label class="aside inline">
          <input
            type="checkbox"
            @change=${(event: Event) => {
              this.filtered = (event.target as HTMLInputElement).checked;
              this.host.requestUpdate();
            }}
          />
          ${t("Only within the filters")}
        </label>
        ${this.exporting.render(t)} ${button(t("Export CSV"), () => this.save("csv"))}
        ${button(t("Export Excel"), () => this.save("xlsx"), "primary")}
      </div>
    </div>`;
  }

  private summary({ suspects, total, counts, units }: Containment): unknown {
    const { t, store } = this.host;
    const byComponent = counts.map((count) =>
      t("{name}: {n}", { name: store!.state.fields!.component(count.componentId).name, n: count.units }),
    );
    return html`<strong
        >${t("{serial} is in {n} top-level {n|unit|units}.", { serial: suspects[0].identifier, n: total })}</strong
      >
      <span class="muted"
        >${[...byComponent, ...(units.length < total ? [t("The first {n} are shown", { n: units.length })] : [])].join(" · ")}</span
      >`;
  }

  private renderTable({ units }: Containment): unknown {
    const row = (unit: Holder): unknown =>
      html`<tr>
        <td>${button(unit.identifier, () => this.select(unit), "quiet")}</td>
        ${[unit.status, unit.partNumber, unit.workOrder, unit.through.join(", ")].map((text) => html`<td>${text}</td>`)}
      </tr>`;
    return html`<div class="holders">
      <table>
        <thead>
          <tr>
            ${this.headings().map((heading) => html`<th>${heading}</th>`)}
          </tr>
        </thead>
        <tbody>
          ${units.map(row)}
        </tbody>
      </table>
    </div>`;
  }
}

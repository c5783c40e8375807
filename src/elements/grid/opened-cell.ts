import { html } from "lit";
import type { CellDetail, CellRequest } from "../../engine/units/queries.js";
import type { Attempt, UnitRef } from "../../model/cell.js";
import {
  limitsLabel,
  renderBlank,
  renderValue,
  renderVerdict,
  selectUnit,
  type Look,
} from "../../ui/cells/index.js";
import { openPopover, type Popup } from "../../ui/controls/index.js";
import { icon } from "../../ui/icons.js";
import { AGGREGATION_NAMES, keyLabel } from "../../ui/labels.js";
import type { MeasuresElement } from "../../ui/measures-element.js";
import { ViewTask } from "../../ui/view-task.js";
import type { GridColumn } from "./page.js";

const MEMBERS_PER_PAGE = 25;
/** A sensor logged as attempts can have thousands. They are listed this many at a time. */
const ATTEMPTS_PER_STEP = 100;

type Member = CellDetail["members"][number];

interface Opened {
  anchor: HTMLElement;
  request: CellRequest;
  column: GridColumn;
  title: string;
  /** How many of each member are listed. */
  attempts: number;
}

/** The popover that lists a cell's members with all their attempts. It follows the data while it is open. */
export class OpenedCell {
  private opened: Opened | undefined;
  private popup: Popup | undefined;
  private readonly task: ViewTask<CellRequest, CellDetail>;

  constructor(private readonly host: MeasuresElement) {
    this.task = new ViewTask(host, {
      quiet: true,
      request: () => this.opened?.request,
      run: (request, store, signal) => store.query("units.cell", request, { signal }),
    });
    host.addController(this);
  }

  hostUpdated(): void {
    const { opened, task, host } = this;
    if (!host.store?.state.fields) this.close();
    else if (this.popup?.isOpen) this.popup.update();
    // It opens with its content, so that it does not jump to another size and place.
    else if (opened && !task.loading) {
      this.popup = openPopover(opened.anchor, {
        label: opened.title,
        className: "opened-cell",
        content: () => this.render(),
        onClose: () => (this.opened = undefined),
      });
    }
  }

  open(anchor: HTMLElement, unit: UnitRef, column: GridColumn): void {
    const { host } = this;
    const { key } = column;
    this.close();
    const title = `${unit.identifier} · ${keyLabel(host.store!.state.fields!, key, host.t)}`;
    const request = {
      unit,
      key,
      offset: 0,
      limit: MEMBERS_PER_PAGE,
    };
    this.opened = { anchor, request, column, title, attempts: ATTEMPTS_PER_STEP };
    host.requestUpdate();
  }

  close(): void {
    this.opened = undefined;
    this.popup?.close();
  }

  private change(request: Partial<CellRequest>, attempts = ATTEMPTS_PER_STEP): void {
    this.opened = { ...this.opened!, request: { ...this.opened!.request, ...request }, attempts };
    this.host.requestUpdate();
  }

  private render(): unknown {
    const { t } = this.host;
    const { value, error } = this.task;
    const { title } = this.opened!;
    return html`
      <div class="popup-title">
        <h2>${title}</h2>
        <button type="button" class="button quiet" aria-label=${t("Close")} @click=${() => this.close()}>
          ${icon("close")}
        </button>
      </div>
      <div class="popup-body">
        ${error ? html`<div role="alert">${error.message}</div>` : value && this.renderMembers(value)}
      </div>
    `;
  }

  private renderMembers(detail: CellDetail): unknown {
    const { host } = this;
    const { t } = host;
    const { members, memberCount } = detail;
    if (memberCount === 0) return renderBlank(host, "NO_PART");
    const attempts = members.flatMap(({ history }) => history);
    const facts = this.facts().filter(([, read]) => attempts.some(read));
    const { offset } = this.opened!.request;
    const pageButton = (label: string, name: "left" | "right", to: number): unknown =>
      html`<button
        type="button"
        class="button quiet"
        aria-label=${label}
        aria-disabled=${to < 0 || to >= memberCount}
        @click=${() => to >= 0 && to < memberCount && this.change({ offset: to })}
      >
        ${icon(name)}
      </button>`;
    const pager = html`<div class="pager">
      ${t("{from}–{to} of {count}", { from: offset + 1, to: offset + members.length, count: memberCount })}
      ${pageButton(t("Previous"), "left", offset - MEMBERS_PER_PAGE)}
      ${pageButton(t("Next"), "right", offset + MEMBERS_PER_PAGE)}
    </div>`;
    return html`
      ${memberCount > MEMBERS_PER_PAGE ? pager : ""}
      <table>
        <thead>
          <tr>
            <th>${this.opened!.column.field.component.name}</th>
            <th>${t("Attempt")}</th>
            <th class=${this.opened!.column.isNumeric ? "end" : ""}>${t("Value")}</th>
            ${facts.map(([name]) => html`<th>${name}</th>`)}
          </tr>
        </thead>
        ${members.map((member) => this.renderMember(detail, member, facts))}
      </table>
    `;
  }

  /** What is told of each attempt, where any attempt has it. */
  private facts(): [name: string, read: (attempt: Attempt) => unknown][] {
    const { host } = this;
    const { t, formatter } = host;
    const { field, look } = this.opened!.column;
    const isVerdict = field.kind === "verdict";
    return [
      [t("Result"), ({ verdict }) => (isVerdict ? "" : renderVerdict(host, verdict))],
      [t("Limits"), ({ lsl, usl }) => limitsLabel(host, { lsl, usl }, look.style)],
      [t("Time"), ({ time }) => (time === null ? "" : formatter.time(time))],
      [t("Station"), ({ entry }) => entry?.station],
      [t("Operator"), ({ entry }) => entry?.operator],
    ];
  }

  private renderMember(detail: CellDetail, member: Member, facts: ReturnType<OpenedCell["facts"]>): unknown {
    const { host } = this;
    const { column, attempts } = this.opened!;
    const { type, formatting } = column.look;
    const look: Look = { type, formatting, style: detail.style };
    // A count's number format is not for the values that it counts.
    const isCount = column.key.aggregation_operator === "COUNT";
    const attemptLook: Look = { type, formatting: isCount ? {} : formatting, style: detail.historyStyle };
    const withUnit = (shown: Attempt | Member, as: Look): unknown =>
      html`<span class="value ${shown.verdict === "FAIL" ? "failed" : ""}">
        ${renderValue(host, shown, as)}
        ${shown.unit && shown.value !== null && as.style.kind === "number" ? html`<span class="unit">${shown.unit}</span>` : ""}
      </span>`;
    const { history } = member;
    const operator = column.key.aggregation_operator ?? "LATEST";
    const cellClass = column.isNumeric ? "end" : "";
    const rows: unknown[] = history.slice(0, attempts).map(
      (attempt, index) =>
        html`<td class="muted">${attempt.entry?.attempt ?? index + 1}</td>
          <td class=${cellClass}>${withUnit(attempt, attemptLook)}</td>
          ${facts.map(([, read]) => html`<td>${read(attempt)}</td>`)}`,
    );
    if (history.length > attempts) {
      rows.push(
        html`<td colspan=${facts.length + 2}>
          <button type="button" class="link" @click=${() => this.change({}, attempts + ATTEMPTS_PER_STEP)}>
            ${host.t("{n} more", { n: history.length - attempts })}
          </button>
        </td>`,
      );
    }
    if (history.length === 0) rows.push(html`<td colspan=${facts.length + 2}>${withUnit(member, look)}</td>`);
    else if (isCount || (history.length > 1 && operator !== "LATEST")) {
      rows.push(
        html`<td class="aggregate">${host.t(AGGREGATION_NAMES[operator])}</td>
          <td class="aggregate ${cellClass}">${withUnit(member, look)}</td>
          ${facts.length ? html`<td colspan=${facts.length}>${renderVerdict(host, member.verdict)}</td>` : ""}`,
      );
    }
    const name = html`<th scope="rowgroup">
      <button type="button" class="link" @click=${() => selectUnit(host, member.member)}>
        ${member.member.identifier}
      </button>
    </th>`;
    return html`<tbody>
      ${rows.map(
        (cells, index) =>
          html`<tr>
            ${index ? html`<td></td>` : name}${cells}
          </tr>`,
      )}
    </tbody>`;
  }
}

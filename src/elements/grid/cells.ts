import { html } from "lit";
import type { Cell, GroupLine } from "../../engine/units/window.js";
import type { MemberValue } from "../../model/cell.js";
import {
  limitsLabel,
  renderBlank,
  renderMark,
  renderValue,
  valueLabel,
  VERDICT_NAMES,
} from "../../ui/cells/index.js";
import { icon } from "../../ui/icons.js";
import { BLANK_REASONS } from "../../ui/labels.js";
import type { CellView } from "../../ui/table/model.js";
import { CELL_PADDING } from "../../ui/table/widths.js";
import type { GridContext } from "./context.js";
import type { GridColumn, GridPage } from "./page.js";
import { GROUP_INDENT, MEMBER_GAP, MORE_WIDTH, ownUnit } from "./sizing.js";
import { columnLabel, groupLabel } from "./wording.js";

function retestLabel({ host: { t } }: GridContext, { attempts, failedEarlier }: MemberValue): string {
  if (attempts < 2) return "";
  return failedEarlier
    ? t("{attempts} attempts, failed earlier", { attempts })
    : t("{attempts} attempts", { attempts });
}

/** A member's value in words, for a tooltip. */
function describeMember(context: GridContext, { look }: GridColumn, member: MemberValue): string {
  const { host } = context;
  const { value, verdict, blank } = member;
  return [
    `${member.member.identifier}: ${blank ? host.t(BLANK_REASONS[blank]) : valueLabel(host, value, look)}`,
    verdict && look.style.kind !== "verdict" && host.t(VERDICT_NAMES[verdict]),
    look.style.kind === "number" && limitsLabel(host, member, look.style),
    retestLabel(context, member),
  ]
    .filter(Boolean)
    .join(" · ");
}

function renderMember(context: GridContext, column: GridColumn, member: MemberValue, width: number): unknown {
  const { host } = context;
  const { look, key, isNumeric } = column;
  const { verdict, failedEarlier } = member;
  const retests = key.aggregation_operator === "COUNT" ? "" : retestLabel(context, member);
  const unit = ownUnit(column, member);
  const isBadge = look.style.kind === "verdict" && member.value !== null;
  // prettier-ignore
  return html`<span class="value ${verdict === "FAIL" ? "failed" : ""}" .style=${width ? `flex-basis:${width}px` : ""}>${
    renderValue(host, member, look)}${
    unit && html`<span class="unit">${unit}</span>`}${
    isNumeric || (verdict && !isBadge) ? renderMark(host, verdict) : ""}${
    retests && html`<span class="retest ${failedEarlier ? "failed-earlier" : ""}" role="img" aria-label=${retests}>${icon("retry")}</span>`
  } </span>`;
}

/** As many members as fit, each in a place of equal width, then a count of the rest that tells if one failed. */
export function valueCell(
  context: GridContext,
  column: GridColumn,
  cell: Cell,
  width: number,
  slot: number,
): CellView {
  const { host } = context;
  const { members, memberCount, failedCount } = cell;
  const className = column.isNumeric ? "end" : "";
  if (memberCount === 0)
    return { className, content: html`<div class="members">${renderBlank(host, "NO_PART", true)}</div>` };
  const room = width - CELL_PADDING + MEMBER_GAP;
  const fitting = (space: number): number => Math.max(1, Math.floor(space / (slot + MEMBER_GAP)));
  const allFit = memberCount <= Math.min(fitting(room), members.length);
  const shown = members.slice(0, allFit ? memberCount : fitting(room - MORE_WIDTH - MEMBER_GAP));
  const count = memberCount - shown.length;
  const failed = failedCount - shown.filter(({ verdict }) => verdict === "FAIL").length;
  const rest = count
    ? html`<span
        class="rest ${failed ? "failed" : ""}"
        role="img"
        aria-label=${failed ? host.t("{n} more, {failed} failed", { n: count, failed }) : host.t("{n} more", { n: count })}
        >${`+${host.formatter.number(count)}`}${failed ? renderMark(host, "FAIL") : ""}</span
      >`
    : "";
  const values = shown.map((member) => renderMember(context, column, member, memberCount > 1 ? slot : 0));
  return {
    className,
    title: () => members.map((member) => describeMember(context, column, member)).join("\n"),
    content: html`<div class="members">${values}${rest}</div>`,
  };
}

/** A cell of a key whose data is not there. */
export function unloadedCell({ host, store, fields }: GridContext, { key, isNumeric }: GridColumn): CellView {
  const className = isNumeric ? "end" : "";
  if (store.loadStateOf(key, fields).status === "failed")
    return { className, content: html`<div class="members">${renderBlank(host, "LOAD_FAILED")}</div>` };
  const text = host.t(BLANK_REASONS.LOADING);
  return {
    className: `${className} pending`,
    title: text,
    content: html`<span class="visually-hidden">${text}</span>`,
  };
}

export function serialCell(identifier: string, depth: number): CellView {
  return {
    className: "serial",
    title: identifier,
    content: html`<span .style=${`margin-left:${depth && depth * GROUP_INDENT + 2}px`}>${identifier}</span>`,
  };
}

export function groupCell(
  context: GridContext,
  page: GridPage,
  { path, rowCount, collapsed }: GroupLine,
): CellView {
  const label = groupLabel(context, page, path);
  const key = page.request.groupBy[path.length - 1];
  const rows = context.host.t("{n} {n|row|rows}", { n: rowCount });
  return {
    expanded: !collapsed,
    title: `${columnLabel(context, { key })}: ${label} · ${rows}`,
    content: html`<div class="group" .style=${`margin-left:${(path.length - 1) * GROUP_INDENT}px`}>
      ${icon(collapsed ? "right" : "down")}<span class="text">${label}</span>
      <span class="count" role="img" aria-label=${rows}>${context.host.formatter.number(rowCount)}</span>
    </div>`,
  };
}

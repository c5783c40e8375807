import type { GroupSummary } from "../../engine/units/groups.js";
import type { MemberValue } from "../../model/cell.js";
import { SHORT_REASONS, valueLabel } from "../../ui/cells/index.js";
import { AGGREGATION_NAMES } from "../../ui/labels.js";
import { CELL_PADDING } from "../../ui/table/widths.js";
import type { GridContext } from "./context.js";
import { isGroup, type GridColumn, type GridPage } from "./page.js";
import { summaryChoice, summaryLabel } from "./summaries.js";
import { groupLabel, headerLines } from "./wording.js";

// The room taken by what stands beside a text, in pixels. Keep these in step with styles.ts.
export const MEMBER_GAP = 8;
export const MORE_WIDTH = 52;
export const GROUP_INDENT = 16;
const MARK = 13;
const RETEST = 15;
const BADGE = 16;
const HEADER_CONTROLS = 36;
const BESIDE_TEXT: Record<string, number> = {
  STATUS: BADGE,
  LINK_STATUS: BADGE,
  IMAGE: 38,
  FILE: 20,
  LINK: 20,
};

const MAX_TEXT_WIDTH = 260;
const MAX_AUTO_WIDTH = 480;
/** Only the longest few texts of a page are measured. */
const MEASURED = 3;

interface Needs {
  /** The width of one member's value. */
  slot: number;
  members: number;
  /** The width of the header and the summaries. */
  least: number;
}

/**
 * How wide columns must be for what they have shown. They grow when a longer value comes, so that no number
 * is cut, but never shrink unasked, so that the table holds still.
 */
export class ColumnSizes {
  private readonly needs = new Map<string, Needs>();
  private fitted: GridPage | undefined;
  private basis: unknown[] = [];

  constructor(private readonly measure: (text: string, bold?: boolean) => number) {}

  /** Forgets a column's needs, so that the next `fit` starts afresh. */
  forget(column: GridColumn): void {
    this.needs.delete(this.idOf(column));
    this.fitted = undefined;
  }

  /** Measures a page, once. True if any column needs more room than it did. */
  fit(context: GridContext, page: GridPage): boolean {
    const basis = [context.host.t, context.host.formatter, page.request.groupBy.length];
    if (basis.some((input, index) => input !== this.basis[index])) this.needs.clear();
    else if (page === this.fitted) return false;
    this.basis = basis;
    this.fitted = page;
    const before = JSON.stringify([...this.needs.values()]);
    for (const column of page.columns)
      if (column.index === 0 || page.styles[column.slot])
        this.include(column, this.needsOf(context, page, column));
    return JSON.stringify([...this.needs.values()]) !== before;
  }

  fitSummary(context: GridContext, column: GridColumn, summary: GroupSummary | null | undefined): void {
    if (this.needs.has(this.idOf(column)))
      this.include(column, { slot: 0, members: 1, least: this.summaryWidth(context, column, summary) });
  }

  slotOf(column: GridColumn): number {
    return this.needs.get(this.idOf(column))?.slot ?? 80;
  }

  /** `room` is the width beside the serial number. A column of several members shows fewer to stay within it. */
  widthOf(context: GridContext, column: GridColumn, room = Infinity): number {
    const chosen = context.layout.widths[column.id];
    if (chosen) return chosen;
    const needs = this.needs.get(this.idOf(column));
    if (!needs) return Math.min(this.headerWidth(context, column) + CELL_PADDING, MAX_AUTO_WIDTH);
    const { slot, members, least } = needs;
    const most = Math.min(room - CELL_PADDING, MAX_AUTO_WIDTH);
    const step = slot + MEMBER_GAP;
    const all = members * step - MEMBER_GAP;
    const some = Math.max(1, Math.floor((most - MORE_WIDTH) / step)) * step + MORE_WIDTH;
    const values = all <= most ? all : Math.min(all, some);
    return Math.max(values, Math.min(least, MAX_AUTO_WIDTH)) + CELL_PADDING;
  }

  private idOf({ key }: GridColumn): string {
    return JSON.stringify(key);
  }

  private include(column: GridColumn, needs: Needs): void {
    const { slot, members, least } = this.needs.get(this.idOf(column)) ?? needs;
    this.needs.set(this.idOf(column), {
      slot: Math.max(slot, needs.slot),
      members: Math.max(members, needs.members),
      least: Math.max(least, needs.least),
    });
  }

  private widest(texts: string[], bold = false): number {
    const longest = [...new Set(texts)].sort((a, b) => b.length - a.length).slice(0, MEASURED);
    return Math.min(MAX_TEXT_WIDTH, Math.max(0, ...longest.map((text) => this.measure(text, bold))));
  }

  private headerWidth(context: GridContext, column: GridColumn): number {
    const { name, note } = headerLines(context, column);
    return Math.ceil(Math.max(this.measure(name, true) + HEADER_CONTROLS, this.measure(note) * 0.9 + 4));
  }

  private summaryWidth(
    context: GridContext,
    column: GridColumn,
    summary: GroupSummary | null | undefined,
  ): number {
    const choice = summaryChoice(context, column);
    if (!summary || choice === "NONE") return 0;
    const label = summaryLabel(context, column, summary, choice);
    const { t, formatter } = context.host;
    const failures = summary.failed ? this.measure(formatter.number(summary.failed)) + MARK + MEMBER_GAP : 0;
    return this.measure(`${t(AGGREGATION_NAMES[choice])} ${label}`, true) + MARK + failures;
  }

  private needsOf(context: GridContext, page: GridPage, column: GridColumn): Needs {
    const { host } = context;
    const { field, look, slot } = column;
    const groups = page.lines.filter(isGroup);
    const units = page.lines.flatMap((line) => (isGroup(line) ? [] : line));
    let least = this.headerWidth(context, column);
    if (column.index === 0) {
      const indent = page.request.groupBy.length * GROUP_INDENT;
      const names = groups.map(
        ({ path, rowCount }) => `${groupLabel(context, page, path)} ${host.formatter.number(rowCount)}`,
      );
      const serials = this.widest(
        units.map(({ unit }) => unit.identifier),
        true,
      );
      return { slot: Math.max(serials, this.widest(names, true)) + indent + 12, members: 1, least };
    }
    for (const group of groups)
      least = Math.max(least, this.summaryWidth(context, column, group.summaries[slot]));
    const cells = units.flatMap((line) => line.cells[slot] ?? []);
    const members = cells.flatMap((cell) => cell.members);
    const textOf = (member: MemberValue): string =>
      member.blank ? "" : `${valueLabel(host, member.value, look)}${ownUnit(column, member)}`;
    // Formatting is slow, so only the extremes are formatted: they have the longest texts.
    const numbers = members
      .filter(({ value }) => typeof value === "number")
      .sort((a, b) => Number(a.value) - Number(b.value));
    const isByExtremes = look.style.decimals !== undefined || look.style.kind === "time";
    const samples = isByExtremes ? [...numbers.slice(0, 1), ...numbers.slice(-1)] : members;
    const blanks = members.flatMap(({ blank }) => (blank ? host.t(SHORT_REASONS[blank]) : []));
    const beside =
      look.style.kind === "verdict"
        ? BADGE + 15
        : look.style.kind === "text"
          ? (BESIDE_TEXT[field.type] ?? 0)
          : 0;
    const hasMarks =
      column.isNumeric || (look.style.kind !== "verdict" && members.some(({ verdict }) => verdict));
    const value = Math.max(
      this.widest(samples.map(textOf), column.isNumeric) + beside,
      this.widest(blanks),
      16,
    );
    return {
      slot: value + (field.process ? RETEST : 0) + (hasMarks ? MARK : 0),
      members: Math.max(1, ...cells.map(({ memberCount }) => memberCount)),
      least,
    };
  }
}

/** A value's unit with a space before it, where the header cannot give one for the whole column. */
export function ownUnit({ look: { style } }: GridColumn, { unit, value }: MemberValue): string {
  return unit && unit !== style.unit && style.kind === "number" && value !== null ? ` ${unit}` : "";
}

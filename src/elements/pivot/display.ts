// Collapsed groups, top rows, shares and the colour scale: what the page sets, under what the user chose.
import { badRequest } from "../../model/errors.js";
import { measureLocalId } from "../../model/execution/factories.js";
import { isFieldFilter } from "../../model/execution/filters.js";
import { readMeasure } from "../../model/execution/items.js";
import {
  readPaths,
  readRankCount,
  readRanking,
  SHARES,
  type GroupPath,
  type Outline,
  type Ranking,
  type ShareOf,
} from "../../model/execution/outline.js";
import type { FieldIndex } from "../../model/field-index.js";
import { oneOf } from "../../model/nearest.js";
import { reading } from "../../state/selection.js";
import type { Arrangement } from "./arrangement.js";
import type { PivotAttributes } from "./attributes.js";
import type { Edits } from "./edits.js";

const isGiven = (value: unknown): boolean => value != null && value !== "";

function pageRanking(
  { top, bottom, rankBy }: PivotAttributes,
  fields: FieldIndex,
  ids: string[],
): Ranking | undefined {
  if (isGiven(top) && isGiven(bottom)) throw badRequest("Set either top or bottom, and not both.", "top");
  if (!isGiven(top) && !isGiven(bottom)) return undefined;
  const isBottom = isGiven(bottom);
  const named = (name: string): string =>
    ids.includes(name) ? name : reading("rank-by", () => measureLocalId(readMeasure(fields, name)));
  const count = isBottom ? readRankCount(bottom, "bottom") : readRankCount(top, "top");
  return { count, isBottom, measure: rankBy ? named(rankBy) : ids[0] };
}

const readShare = (input: unknown): ShareOf => oneOf(input, SHARES, "share-of");

export class Display {
  /** What is in force. */
  readonly outline: Outline = {};
  /** Names the settings that have no effect. */
  readonly notices: string[] = [];
  /** Rollups are computed from the records, which a filter on aggregated values does not narrow. */
  readonly hasRollups: boolean;
  readonly canRank: boolean;
  readonly canCollapse: boolean;
  private readonly areCollapsed: boolean;
  private readonly toggled: GroupPath[];

  constructor(
    pivot: PivotAttributes,
    fields: FieldIndex,
    { rows, measures, filters }: Arrangement,
    private readonly edits: Edits,
  ) {
    const { t, collapsed, collapsible, editable, colorScale } = pivot;
    const ids = measures.map(measureLocalId);
    this.hasRollups = filters.every(isFieldFilter);
    this.canRank = this.hasRollups && rows.length > 0 && ids.length > 0;
    this.canCollapse = this.hasRollups && rows.length > 1 && (collapsible || collapsed || editable);
    this.areCollapsed = this.chosen("collapsed", collapsed, Boolean) ?? false;
    this.toggled = this.chosen("toggled", [], readPaths, [collapsed, rows]) ?? [];
    const ranking = this.chosen("ranking", pageRanking(pivot, fields, ids), readRanking, [
      pivot.top,
      pivot.bottom,
      pivot.rankBy,
    ]);
    const shareOf = this.chosen("shareOf", pivot.shareOf ? readShare(pivot.shareOf) : undefined, readShare);
    const isCollapsing = this.areCollapsed || this.toggled.length > 0;

    const { outline, notices } = this;
    if (this.chosen("hasScale", colorScale, Boolean)) outline.hasScale = true;
    if (this.canCollapse && isCollapsing)
      outline.groups = { areCollapsed: this.areCollapsed, toggled: this.toggled };
    if (this.hasRollups && shareOf) outline.shareOf = shareOf;
    if (!this.hasRollups && (ranking || shareOf || isCollapsing))
      notices.push(
        t("Top rows, shares and collapsed groups are off while the table is filtered by a measure's values."),
      );
    else if (ranking && this.canRank && ids.includes(ranking.measure)) outline.ranking = ranking;
    else if (ranking)
      notices.push(t("All rows are shown, because the table lacks the rows or the measure to rank."));
  }

  /** Undefined turns a setting off. */
  set(changes: Partial<Pick<Outline, "ranking" | "shareOf" | "hasScale">>): void {
    this.edits.set(
      Object.fromEntries(Object.entries(changes).map(([name, value]) => [name, value ? [value] : []])),
    );
  }

  collapseAll(areCollapsed: boolean): void {
    this.edits.set({ collapsed: [areCollapsed], toggled: [] });
  }

  toggle(path: GroupPath): void {
    const others = this.toggled.filter((other) => JSON.stringify(other) !== JSON.stringify(path));
    this.edits.set({ toggled: [others.length < this.toggled.length ? others : [...others, path]] });
  }

  /** The user's choice, or else the page's. A view comes from outside, so one of the wrong shape is left out. */
  private chosen<T>(
    name: string,
    given: T,
    read: (input: unknown) => T,
    basis: unknown = given,
  ): T | undefined {
    const edited = this.edits.get(name, [basis]);
    try {
      return edited ? edited.map(read)[0] : given;
    } catch {
      return given;
    }
  }
}

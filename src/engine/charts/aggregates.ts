import type { CellValue } from "../../model/cell.js";
import { keyResources } from "../../model/keys.js";
import type { MeasureKey } from "../../model/measure-key.js";
import type { Scope } from "../../model/scope.js";
import type { QueryContext } from "../query.js";
import type { ColumnStyle } from "../units/describe.js";
import { groupsOf, summarizer, type GroupSummary } from "../units/groups.js";
import { orderedRows } from "../units/sort.js";
import { MAX_SERIES } from "./categories.js";
import { MAX_AXIS_CATEGORIES } from "./cloud.js";
import { membersOf } from "./members.js";
import { styleOf } from "./style.js";

export interface AggregatesRequest {
  scope: Scope;
  x: MeasureKey;
  y: MeasureKey;
  series?: MeasureKey;
}

export interface AggregatesResult {
  /** The values of x, in order, up to `MAX_AXIS_CATEGORIES` of `categoryCount`. */
  categories: CellValue[];
  categoryCount: number;
  /** The largest `MAX_SERIES` of `seriesCount`. A summary is absent where the series has no rows. */
  series: { value: CellValue; summaries: (GroupSummary | undefined)[] }[];
  seriesCount: number;
  total: GroupSummary;
  /** Members that failed without a value or hold an overload code, and so are in no mean or extreme. */
  failedBlank: number;
  xStyle: ColumnStyle;
  yStyle: ColumnStyle;
  seriesStyle?: ColumnStyle;
}

/** The figures of the grid's group rows, for a grouping by x and then by series. */
export function aggregates({ plant }: QueryContext, request: AggregatesRequest): AggregatesResult {
  const { scope, x, y, series } = request;
  const groupBy = series ? [x, series] : [x];
  plant.require([y, ...groupBy].flatMap((key) => keyResources(plant.fields, scope.componentId, key)));
  const groups = groupsOf(plant, { scope, sortBy: [], groupBy });
  const shown = groups.slice(0, MAX_AXIS_CATEGORIES);
  const summarize = summarizer(plant, scope.componentId, y);
  const all = series ? groupsOf(plant, { scope, sortBy: [], groupBy: [series] }) : [];
  const largest = new Set([...all].sort((a, b) => b.rows.length - a.rows.length).slice(0, MAX_SERIES));
  return {
    categories: shown.map(({ path }) => path[0]),
    categoryCount: groups.length,
    series: series
      ? all
          .filter((group) => largest.has(group))
          .map(({ path: [value] }) => ({
            value,
            summaries: shown.map(({ children }) => {
              const group = children.find(({ path }) => path[1] === value);
              return group && summarize(group.rows);
            }),
          }))
      : [{ value: null, summaries: shown.map(({ rows }) => summarize(rows)) }],
    seriesCount: all.length || 1,
    total: summarize(orderedRows(plant, scope)),
    failedBlank: membersOf(plant, scope, y).failedBlank,
    xStyle: styleOf(plant, x),
    yStyle: styleOf(plant, y),
    seriesStyle: series && styleOf(plant, series),
  };
}

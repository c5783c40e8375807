import { readDrillableItems, type DrillableItem } from "../../model/execution/drill.js";
import { listOf, maybe, numberOf } from "../../model/execution/json.js";
import type { Separators } from "../../model/format.js";
import { oneOf } from "../../model/nearest.js";
import { optionNotices } from "../../model/option-names.js";
import { readObject } from "../../model/plain.js";
import type { PivotAttributes } from "./attributes.js";
import { readWidthItem, type ColumnWidthItem } from "./width-items.js";

const DEFAULT_WIDTHS = ["unset", "autoresizeAll", "viewport"] as const;

const CONFIG_NAMES = [
  "groupRows",
  "maxHeight",
  "menu",
  "separators",
  "columnSizing",
  "measureGroupDimension",
];

export interface ColumnSizing {
  defaultWidth?: (typeof DEFAULT_WIDTHS)[number];
  columnWidths?: object[];
  growToFit?: boolean;
}

export interface PivotMenu {
  aggregations?: boolean;
  aggregationsSubMenu?: boolean;
}

export interface PivotConfig {
  groupRows?: boolean;
  maxHeight?: number;
  menu?: PivotMenu;
  separators?: Separators;
  columnSizing?: ColumnSizing;
  measureGroupDimension?: "rows" | "columns";
}

/** The checked options. An attribute of its own wins over the same entry of `config`. */
export interface PivotOptions extends Required<PivotMenu>, Required<ColumnSizing> {
  groupRows: boolean;
  maxHeight: number | undefined;
  separators: Separators | undefined;
  columnWidths: ColumnWidthItem[];
  measuresIn: "rows" | "columns";
  drillableItems: DrillableItem[];
  /** Names the entries that are unknown, and so have no effect. */
  notices: string[];
}

const readSwitch = (value: unknown, attribute: string): boolean =>
  value === "" || oneOf(value, ["true", "false"], attribute) === "true";

const isJson = (value: unknown): boolean => typeof value === "object" || /^\s*\{/.test(String(value));

function readMenu(input: PivotAttributes["menu"]): PivotMenu {
  if (isJson(input)) return readObject(input as PivotMenu, "menu")!;
  const isOn = readSwitch(input, "menu");
  return { aggregations: isOn, aggregationsSubMenu: isOn };
}

export function readOptions(pivot: PivotAttributes): PivotOptions {
  const config = readObject<PivotConfig>(pivot.config, "config") ?? {};
  const menu = readMenu(pivot.menu ?? config.menu ?? pivot.editable);
  const given = pivot.columnSizing || config.columnSizing || {};
  const sizing = isJson(given) ? readObject<ColumnSizing>(given, "column-sizing")! : { defaultWidth: given };
  const separators = readObject<Separators>(pivot.separators ?? config.separators, "separators");
  return {
    groupRows: readSwitch(pivot.groupRows ?? config.groupRows ?? true, "group-rows"),
    maxHeight: maybe(pivot.maxHeight ?? config.maxHeight, (height) =>
      numberOf(String(height).replace(/px$/, ""), "max-height"),
    ),
    aggregations: Boolean(menu.aggregations),
    aggregationsSubMenu: Boolean(menu.aggregationsSubMenu),
    separators: separators && { ...pivot.formatter.separators, ...separators },
    defaultWidth: oneOf(sizing.defaultWidth ?? "unset", DEFAULT_WIDTHS, "column-sizing"),
    columnWidths: listOf((sizing as ColumnSizing).columnWidths, "columnWidths").map(readWidthItem),
    growToFit: pivot.growToFit || Boolean((sizing as ColumnSizing).growToFit),
    measuresIn: oneOf(
      pivot.measuresIn || config.measureGroupDimension || "columns",
      ["columns", "rows"] as const,
      "measures-in",
    ),
    drillableItems: readDrillableItems(pivot.drillableItems),
    notices: [
      ...optionNotices(config, CONFIG_NAMES, "config"),
      ...optionNotices(menu, ["aggregations", "aggregationsSubMenu"], "menu"),
      ...optionNotices(sizing, ["defaultWidth", "columnWidths", "growToFit"], "columnSizing"),
      ...optionNotices(separators, ["thousand", "decimal"], "separators"),
    ],
  };
}

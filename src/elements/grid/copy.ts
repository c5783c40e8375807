import type { GroupSummary } from "../../engine/units/groups.js";
import type { CellValue } from "../../model/cell.js";
import { durationUnit, wallText } from "../../model/spreadsheet.js";
import { valueLabel } from "../../ui/cells/index.js";
import type { CopiedValue, TableWindow } from "../../ui/table/model.js";
import type { GridContext } from "./context.js";
import { isGroup, type GridColumn, type GridPage } from "./page.js";
import { summaryChoice } from "./summaries.js";
import { groupLabel } from "./wording.js";

/** Numbers, durations and times are as in an exported file, and words as on screen. */
function copied({ host }: GridContext, { look }: GridColumn, value: CellValue): CopiedValue {
  const { kind, dateOnly } = look.style;
  if (value === null || kind === "number") return value;
  if (kind === "duration") return Number(value) / durationUnit(look.formatting).seconds;
  if (kind === "time") return wallText(Number(value), dateOnly ? "date" : "datetime", host.formatter.zone);
  return valueLabel(host, value, look);
}

/** The values of a range of the grid. A cell's several members become one text. */
export async function copyRange(
  context: GridContext,
  page: GridPage,
  { rows, columns }: TableWindow,
  totalOf: (column: GridColumn) => GroupSummary | null | undefined,
): Promise<CopiedValue[][]> {
  const { host, store } = context;
  const chosen = page.columns.slice(columns.start, columns.end);
  const asked = chosen.filter(({ index, key }) => index > 0 && store.loadStateOf(key).status !== "failed");
  const lines = await store.query("units.values", {
    ...page.request,
    keys: asked.map(({ key }) => key),
    offset: rows.start,
    limit: rows.end - rows.start,
  });
  const summary = (column: GridColumn, figures: GroupSummary | null | undefined): CopiedValue => {
    const choice = summaryChoice(context, column);
    if (!figures || choice === "NONE") return null;
    return choice === "COUNT" ? figures.COUNT : copied(context, column, figures[choice]);
  };
  const members = (column: GridColumn, values: CellValue[] = []): CopiedValue => {
    const all = values.map((value) => copied(context, column, value));
    const { decimal } = host.formatter.separators;
    const asText = (value: CopiedValue): string =>
      typeof value === "number" ? String(value).replace(".", decimal) : (value ?? "");
    return all.length > 1 ? all.map(asText).join("; ") : (all[0] ?? null);
  };
  const table = lines.map((line) =>
    chosen.map((column) => {
      if (column.index === 0) return isGroup(line) ? groupLabel(context, page, line.path) : line.identifier;
      const slot = asked.indexOf(column);
      return isGroup(line) ? summary(column, line.summaries[slot]) : members(column, line.values[slot]);
    }),
  );
  if (rows.end > page.lineCount)
    table.push(
      chosen.map((column) => (column.index ? summary(column, totalOf(column)) : host.t("All rows"))),
    );
  return table;
}

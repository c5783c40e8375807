import type { CellMap, MapCell, MapRequest } from "../../../engine/studies/map.js";
import { CELL_SIGNS } from "../../../ui/chart/cells.js";
import type { Details, Figure, Mark, Series } from "../../../ui/chart/figure.js";
import { SERIES_COLORS } from "../../../ui/chart/palette.js";
import { shortList } from "../../../ui/editors/operators.js";
import { keyLabel } from "../../../ui/labels.js";
import { countedName, shadedSeries } from "./cell-classes.js";
import { elementFilter, notesAmong, type Showing } from "./kind.js";
import { Quantity } from "./quantity.js";
import { groupName, type Styled } from "./statistics.js";

/** The one class of all of a cell's values, or -1. */
const soleClass = ({ tally, count }: MapCell): number => tally.indexOf(count);

/** The most common class is pale and plain, so that the others stand out. A pass is always that class. */
function classStyles({ classes, style }: Styled<CellMap>): Pick<Series, "color" | "shade" | "sign">[] {
  const isVerdict = style.kind === "verdict";
  return classes!.map(({ value, rank }) => {
    if (isVerdict ? value : rank === 0) return { color: "muted", shade: 0.3 };
    return isVerdict ? { color: "fail", sign: 0 } : { color: (rank - 1) % SERIES_COLORS, sign: rank };
  });
}

export function mapFigure(map: Styled<CellMap>, request: MapRequest, showing: Showing): Figure | undefined {
  const { t, formatter, fields, filter } = showing;
  const { cells, classes, columns, rows, withoutPlace } = map;
  if (!cells.some(({ count }) => count > 0)) return undefined;
  const quantity = new Quantity(showing, request.field, map.style);
  const [xName, yName] = [request.x, request.y].map((key) => keyLabel(fields, key, t));
  const sheetName = request.sheet && keyLabel(fields, request.sheet, t);
  const sheets = map.sheets.map((name) => groupName(showing, request.sheet!, name));
  const names = classes?.map(({ value, rest }) => (rest ? t("(other)") : quantity.text(value))) ?? [];
  const isStacked = cells.some(({ count }) => count > 1);

  const select = (xs: string[], ys: string[], highlight: Parameters<NonNullable<typeof filter>>[1]): void => {
    const span = (values: string[]): string => [...new Set([values[0], values.at(-1)])].join(" – ");
    const filters = [
      elementFilter(fields.fieldOf(request.x).reference, ...xs),
      elementFilter(fields.fieldOf(request.y).reference, ...ys),
    ];
    if (xs.length && ys.length)
      filter!({ label: `${xName}: ${span(xs)}, ${yName}: ${span(ys)}`, filters }, highlight);
  };
  const valueOf = ({ count, mean, tally }: MapCell): string => {
    if (count === 0 || (!classes && mean === null)) return t("No value");
    if (!classes) return count > 1 ? quantity.computed(mean!) : quantity.text(mean);
    return tally
      .flatMap((n, index) => (count > 1 ? countedName(names[index], n, showing) : names[index]))
      .join(", ");
  };
  const detailsOf = (cell: MapCell): Details => {
    const lines: Details["rows"] = [[quantity.name, valueOf(cell)]];
    if (isStacked) lines.push([t("Values"), formatter.number(cell.count)]);
    if (cell.sheets.length)
      lines.push([
        sheetName!,
        shortList(
          cell.sheets.map((sheet) => sheets[sheet]),
          t,
        ),
      ]);
    const alert = cell.failed ? t("{n} failed", { n: cell.failed }) : undefined;
    return { title: `${xName} ${columns[cell.column]}, ${yName} ${rows[cell.row]}`, rows: lines, alert };
  };
  const markOf = (cell: MapCell): Mark => {
    const [x, y] = [columns[cell.column], rows[cell.row]];
    const id = JSON.stringify([x, y]);
    return {
      x: cell.column,
      y: cell.row,
      id,
      flagged: !classes && cell.failed > 0,
      text: cell.mean === null ? undefined : quantity.computed(cell.mean, false),
      details: () => detailsOf(cell),
      pick: filter && (() => select([x], [y], { id })),
    };
  };
  const rest = (name: string, kept: MapCell[], style: Pick<Series, "color" | "shade" | "sign">): Series[] =>
    kept.length
      ? [{ name: countedName(name, kept.length, showing), shape: "cells", marks: kept.map(markOf), ...style }]
      : [];

  const isBlank = ({ count, mean }: MapCell): boolean => (classes ? count === 0 : mean === null);
  const filled = cells.filter((cell) => !isBlank(cell));
  // Stacked verdicts would nearly all be mixed, and say more as the share that failed.
  const showsShares = isStacked && map.style.kind === "verdict";
  const shaded = (valueIn: (cell: MapCell) => number) =>
    filled.map((cell) => ({ mark: markOf(cell), value: valueIn(cell) }));
  const seriesOf = (): Series[] => {
    if (!classes)
      return shadedSeries(
        shaded(({ mean }) => mean!),
        (value) => quantity.round(value),
        showing,
      );
    if (showsShares) {
      const percent = (share: number): string => `${formatter.number(Number((share * 100).toPrecision(3)))}%`;
      return shadedSeries(
        shaded(({ failed, count }) => failed / count),
        percent,
        showing,
        "fail",
      );
    }
    return [
      ...classStyles(map).map((style, index): Series => ({
        name: countedName(names[index], classes[index].count, showing),
        shape: "cells",
        marks: filled.filter((cell) => soleClass(cell) === index).map(markOf),
        ...style,
      })),
      ...rest(
        t("Mixed cells"),
        filled.filter((cell) => soleClass(cell) < 0),
        { color: "text", sign: CELL_SIGNS.length - 1 },
      ),
    ];
  };
  const stacking = showsShares
    ? t("Where several values fall on one cell, it shows the share that failed.")
    : classes
      ? t("Where the values on one cell differ, it is mixed. The legend counts every value.")
      : t("Where several values fall on one cell, it shows their mean, and a cross if any failed.");
  return {
    title: classes ? quantity.name : quantity.axis.title,
    itemName: t("Cell"),
    x: { title: xName, kind: "category", labels: columns },
    y: { title: yName, kind: "category", labels: rows },
    hasSquareCells: true,
    series: [...seriesOf(), ...rest(t("No value"), cells.filter(isBlank), { color: "muted", shade: 0.1 })],
    flag: {
      name: countedName(t("Failed"), cells.filter(({ failed }) => failed).length, showing),
      symbol: "cross",
      color: "fail",
    },
    facts: [
      ...(sheetName ? [{ label: sheetName, text: shortList(sheets, t) }] : []),
      { label: t("Cells"), text: formatter.number(cells.length) },
      { label: t("Values"), text: formatter.number(cells.reduce((sum, { count }) => sum + count, 0)) },
    ],
    notes: notesAmong(
      isStacked && stacking,
      withoutPlace && t("{n} without {name} not shown.", { n: withoutPlace, name: `${xName}, ${yName}` }),
    ),
    zoom: ["x", "y"],
    brush: filter && {
      axes: ["x", "y"],
      apply({ x = [0, columns.length - 1], y = [0, rows.length - 1] }) {
        const [[left, right], [low, high]] = [x, y].map((range) =>
          range.map((end) => Math.max(0, Math.round(end))),
        );
        select(columns.slice(left, right + 1), rows.slice(low, high + 1), {
          region: { x: [left - 0.5, right + 0.5], y: [low - 0.5, high + 0.5] },
        });
      },
    },
  };
}

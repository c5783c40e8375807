import type { UnitRef } from "./cell.js";

export interface Point {
  x: number;
  y: number;
  series: number;
  /** Which of its two values failed. */
  failed: ("x" | "y")[];
  selected: boolean;
  row: UnitRef;
  /** The members that gave y and x, where they are not the row itself. */
  members: UnitRef[];
}

export interface UnitColumn {
  componentId: string;
  ids: string[];
  identifiers: string[];
}

/** The points of a scatter or a line, as parallel lists: thousands of small objects are slow to leave a worker. */
export interface PointColumns {
  xs: number[];
  ys: number[];
  series: number[];
  failed: Record<"x" | "y", boolean[]>;
  selected: boolean[];
  rows: UnitColumn;
  members: UnitColumn[];
}

export function pointAt(points: PointColumns, index: number): Point {
  const unitIn = ({ componentId, ids, identifiers }: UnitColumn): UnitRef => ({
    componentId,
    id: ids[index],
    identifier: identifiers[index],
  });
  return {
    x: points.xs[index],
    y: points.ys[index],
    series: points.series[index],
    failed: (["x", "y"] as const).filter((axis) => points.failed[axis][index]),
    selected: points.selected[index],
    row: unitIn(points.rows),
    members: points.members.map(unitIn),
  };
}

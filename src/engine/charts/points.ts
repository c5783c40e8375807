import type { UnitRef } from "../../model/cell.js";
import type { PointColumns, UnitColumn } from "../../model/chart-points.js";
import { textAt } from "../../model/columns.js";
import { conditionKeys } from "../../model/conditions.js";
import { keyResources } from "../../model/keys.js";
import { lineageComponents } from "../../model/catalog.js";
import { relatedUnits } from "../genealogy.js";
import { listAt } from "../lists.js";
import type { Plant } from "../plant.js";
import type { QueryContext } from "../query.js";
import { fitLine, type LineFit } from "../studies/line-fit.js";
import { tailOf } from "../studies/options.js";
import { findUnit } from "../history/locate.js";
import type { ColumnStyle } from "../units/describe.js";
import type { Category } from "./categories.js";
import { cloudOf, isXFiner, type Cloud, type CloudRequest, type CloudSummary } from "./cloud.js";
import type { Members } from "./members.js";
import { styleOf } from "./style.js";
import { thin, type Viewport } from "./thin.js";

export interface PointsRequest extends CloudRequest {
  viewport: Viewport;
  /** The axis ranges, outside of which the points are counted. */
  ranges?: Pick<Viewport, "x" | "y">;
  selected: UnitRef | null;
  /** x was not asked for, so the source's order stands in for it if no member has one. */
  guessedX: boolean;
  /** Asks for r and a line through all the pairs. */
  fit?: boolean;
}

export interface PointsResult {
  points: PointColumns;
  /** How many points the viewport holds. `points` may be fewer. */
  visible: number;
  /** How many of all the points lie outside `ranges`. */
  outside: { n: number; total: number };
  summary: CloudSummary;
  fit?: LineFit;
  /** Absent where the points are numbered. */
  xStyle?: ColumnStyle;
  yStyle: ColumnStyle;
  seriesStyle?: ColumnStyle;
  xCategories?: Category[];
  categories?: Category[];
}

/** A lot is in thousands of points, and rings around them all would hide the chart. */
const MAX_SELECTED = 200;

/** The points whose members belong to a unit. */
function pointsOf(plant: Plant, { x, y, xUnits, yUnits }: Cloud, selected: UnitRef): number[] {
  const unit = plant.recent(["unit number", selected], () => findUnit(plant, selected));
  const lineage = lineageComponents(plant.catalog, selected.componentId);
  const [inX, inY] = [x, y].map((members) => {
    if (!members || unit < 0 || !lineage.includes(members.componentId)) return undefined;
    const mask = new Uint8Array(members.slotOf.length);
    for (const member of listAt(relatedUnits(plant, selected.componentId, members.componentId), unit)) {
      mask[member] = 1;
    }
    return mask;
  });
  const found: number[] = [];
  for (let point = 0; (inX || inY) && point < yUnits.length && found.length < MAX_SELECTED; point++) {
    if ((!inY || inY[yUnits[point]]) && (!inX || inX[xUnits[point]])) found.push(point);
  }
  return found;
}

const hasFailed = (members: Members | undefined, unit: number): boolean =>
  members?.cells.verdicts[members.slotOf[unit]] === 0;

function unitColumn(plant: Plant, componentId: string, units: number[]): UnitColumn {
  const { id, identifier } = plant.table("instances", componentId);
  const ids = units.map((unit) => textAt(id, unit) ?? "");
  return {
    componentId,
    ids,
    identifiers: units.map((unit, place) => textAt(identifier, unit) ?? ids[place]),
  };
}

function countOutside({ xs, ys }: Cloud, { x, y }: PointsRequest["ranges"] = {}): number {
  if (!x && !y) return 0;
  const [left, right] = x ?? [-Infinity, Infinity];
  const [bottom, top] = y ?? [-Infinity, Infinity];
  let count = 0;
  for (let point = 0; point < xs.length; point++) {
    if (xs[point] < left || xs[point] > right || ys[point] < bottom || ys[point] > top) count++;
  }
  return count;
}

/** A zoom or a selection asks again, and changes nothing in it. */
function fitOf(plant: Plant, request: CloudRequest, { x, xCategories }: Cloud): LineFit | undefined {
  if (!x || xCategories) return undefined;
  return plant.recent(["line fit", request.scope, request.x, request.y], () => {
    // Read again in here, so that new data outdates the fit.
    const { x, y, xUnits, yUnits } = cloudOf(plant, request);
    return fitLine({ members: x!, units: xUnits }, { members: y, units: yUnits }, tailOf());
  });
}

export function points({ plant }: QueryContext, request: PointsRequest): PointsResult {
  const { componentId } = request.scope;
  const keys = [request.x, request.y, request.series, ...conditionKeys(request.scope.filterBy)];
  plant.require(keys.flatMap((key) => (key ? keyResources(plant.fields, componentId, key) : [])));
  let cloud = cloudOf(plant, request);
  if (request.guessedX && cloud.xs.length === 0) cloud = cloudOf(plant, { ...request, x: undefined });

  const { x, y, xs, ys, xUnits, yUnits, summary, xCategories, categories } = cloud;
  const selected = new Set(request.selected ? pointsOf(plant, cloud, request.selected) : []);
  const { kept, visible } = thin(cloud, request.viewport, request.asLine, [...selected]);
  const sides: [Members, Int32Array][] = [[y, yUnits]];
  if (x && x.componentId !== y.componentId) sides.push([x, xUnits]);
  const [finer, finerUnits] = sides[isXFiner(cloud) ? 1 : 0];
  const own = sides.find(([side]) => side.componentId === componentId);
  const pick = (column: ArrayLike<number>): number[] => kept.map((point) => column[point]);
  const rows = own ? pick(own[1]) : pick(finerUnits).map((unit) => finer.rowOf[unit]);
  return {
    points: {
      xs: pick(xs),
      ys: pick(ys),
      series: kept.map((point) => cloud.series?.[point] ?? 0),
      failed: {
        x: kept.map((point) => hasFailed(x, xUnits[point])),
        y: kept.map((point) => hasFailed(y, yUnits[point])),
      },
      selected: kept.map((point) => selected.has(point)),
      rows: unitColumn(plant, componentId, rows),
      members: sides
        .filter((side) => side !== own)
        .map(([side, units]) => unitColumn(plant, side.componentId, pick(units))),
    },
    visible,
    outside: { n: countOutside(cloud, request.ranges), total: xs.length },
    summary,
    fit: request.fit ? fitOf(plant, request, cloud) : undefined,
    xStyle: x && styleOf(plant, request.x!),
    yStyle: styleOf(plant, request.y),
    seriesStyle: request.series && styleOf(plant, request.series),
    xCategories,
    categories,
  };
}

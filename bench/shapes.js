// The two orders in which the seeded table comes, and the genealogy beneath it.
import { Random } from "../src/server/demo/random.js";
import { times } from "./table.js";

/** `ordered` has one test of each unit, by time. In `shuffled` a tenth are retests, and no two tables agree in order. */
export const SHAPES = { ordered: "ordered", shuffled: "shuffled, with retests" };

export const LOTS = 20;
export const lotName = (lot) => `LOT-${String(lot).padStart(2, "0")}`;

/** The numbers below `length`, in the shape's order. */
export function orderOf(length, shape, seed) {
  const order = new Int32Array(length).map((_, index) => index);
  const random = new Random(seed);
  for (let last = length - 1; last > 0 && shape !== "ordered"; last--) {
    const other = Math.floor(random.next() * (last + 1));
    [order[last], order[other]] = [order[other], order[last]];
  }
  return order;
}

export const unitCount = (rows, shape) => (shape === "ordered" ? rows : rows * 0.9);

/** The unit and the time of each test. */
export function testsOf(rows, shape) {
  const [units, inOrder] = [unitCount(rows, shape), times(rows)];
  return {
    unit: orderOf(rows, shape, 200).map((test) => test % units),
    time: Float64Array.from(orderOf(rows, shape, 201), (place) => inOrder[place]),
  };
}

/** Each unit has bearings of one lot, and every twentieth has those of a second too. */
export function lotLinks(rows, shape) {
  const random = new Random(202);
  const links = { unit: [], lot: [] };
  for (const unit of orderOf(unitCount(rows, shape), shape, 203)) {
    const first = Math.floor(random.next() * LOTS);
    for (const lot of unit % 20 ? [first] : [first, (first + 1) % LOTS]) {
      links.unit.push(unit);
      links.lot.push(lot);
    }
  }
  return { unit: Int32Array.from(links.unit), lot: Int32Array.from(links.lot) };
}

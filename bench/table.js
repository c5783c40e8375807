// The seeded table that every contender gets: one test of each unit, over 52 weeks on 20 stations.
import { Random } from "../src/server/demo/random.js";

export const MEASURES = Array.from({ length: 19 }, (_, index) => `m${index}`);
export const OUTLIERS = 20;
export const UPPER_LIMIT = 70;

const WEEK = 7 * 24 * 3_600_000;
const FIRST_MONDAY = Date.UTC(2024, 0, 1);

const twoDigits = (number) => String(number).padStart(2, "0");
export const operatorName = (index) => `OP-${twoDigits(index)}`;
export const weekName = (time) => `2024-W${twoDigits(Math.floor((time - FIRST_MONDAY) / WEEK) + 1)}`;

/** In the order of the test, which is not that of the numbers. 7,919 is prime, so none repeats. */
export const serials = (rows) => Array.from({ length: rows }, (_, row) => `SN-${(row * 7919) % rows}`);

export const times = (rows) =>
  new Float64Array(rows).map((_, row) => FIRST_MONDAY + Math.floor((row / rows) * 52 * WEEK));

function names(rows, seed, choices) {
  const random = new Random(seed);
  return Array.from({ length: rows }, () => random.pick(choices));
}

const listOf = (length, nameOf) => Array.from({ length }, (_, index) => nameOf(index));
const STATIONS = listOf(20, (index) => `ST-${twoDigits(index)}`);
export const stations = (rows) => names(rows, 100, STATIONS);
export const operators = (rows) => names(rows, 101, listOf(12, operatorName));

export const outlierRows = (rows) =>
  listOf(OUTLIERS, (index) => Math.floor(((index + 0.5) / OUTLIERS) * rows));

/** Normal around 50. Half of the outliers are low, where no limit marks them as failures. */
export function measure(rows, index) {
  const random = new Random(index + 1);
  const values = new Float64Array(rows).map(() => random.normal(50, 5, 3));
  outlierRows(rows).forEach((row, place) => (values[row] = random.normal(place % 2 ? 95 : 8, 1, 3)));
  return values;
}

/** The serial number and every measure: 20 columns. */
export function rowObjects(rows) {
  const columns = MEASURES.map((_, index) => measure(rows, index));
  // A copy of a parsed object has the compact shape that rows from a server would have.
  const blank = JSON.parse(
    JSON.stringify(Object.fromEntries([["serial", ""], ...MEASURES.map((id) => [id, 0.5])])),
  );
  return serials(rows).map((serial, row) => {
    const object = { ...blank, serial };
    for (let index = 0; index < columns.length; index++) object[MEASURES[index]] = columns[index][row];
    return object;
  });
}

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { assertNear } from "../support/readings.js";

export const linesOf = (path) => readFileSync(`../shared/data/${path}`, "utf8").trim().split(/\r?\n/);

export function tableOf(path, separator = /\s+/) {
  const [names, ...rows] = linesOf(path).map((line) => line.trim().replaceAll('"', "").split(separator));
  const read = (cell) => (Number.isNaN(Number(cell)) ? cell : Number(cell));
  return rows.map((cells) => Object.fromEntries(names.map((name, index) => [name, read(cells[index])])));
}

/** Each figure must round to the printed one. */
export function assertPrinted(figures, printed) {
  const texts = printed.split(" ");
  assert.equal(figures.length, texts.length);
  texts.forEach((text, index) => {
    assertNear(
      figures[index],
      Number(text),
      text === "0" ? 0 : 0.5000001 * 10 ** -(text.split(".")[1]?.length ?? 0),
    );
  });
}

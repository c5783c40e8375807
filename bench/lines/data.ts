import assert from "node:assert/strict";
import { serials } from "../table.js";

export async function data({ withPage, report }) {
  const measure = async (rows) => {
    const sample = await withPage("ours", ({ time }) => time("setData", rows));
    assert.deepEqual(sample.answer, serials(rows).slice(0, 10));
    return sample;
  };
  const [whole, tenth] = [await measure(1_000_000), await measure(100_000)];
  report.growth("`provider.data = rows` to paint, 1M × 20", whole.time, tenth.time);
  report.longestTask("taking those rows", [whole]);
}

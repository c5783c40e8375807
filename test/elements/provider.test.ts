import { expect } from "chai";
import { mount } from "../support/mount.js";

describe("measures-provider", () => {
  it("answers from the worker", async () => {
    const { store } = await mount(`<measures-provider endpoint="/api" keys="max-rpm"></measures-provider>`);
    const { keys, sortBy, groupBy } = store.state;
    const { lines } = await store.query("units.window", {
      scope: store.scope(),
      keys,
      sortBy,
      groupBy,
      offset: 0,
      limit: 9,
    });
    expect(lines.map((line) => line.cells[0].members.map(({ value }) => value))).to.eql([
      [9800, 10200],
      [],
      [11500, null],
    ]);
  });
});

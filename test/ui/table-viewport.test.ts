import fc from "fast-check";
import assert from "node:assert/strict";
import { test } from "node:test";
import { ROW_HEIGHT, Viewport } from "../../src/ui/table/viewport.js";

const tables = fc.record({
  rowCount: fc.integer({ min: 1, max: 500_000_000 }),
  widths: fc.array(fc.integer({ min: 60, max: 300 }), { minLength: 1, maxLength: 200, size: "max" }),
  frozen: fc.nat(4),
  width: fc.integer({ min: 800, max: 2000 }),
  height: fc.integer({ min: 60, max: 1500 }),
});

function viewportOf({ widths, frozen, ...sizes }) {
  const viewport = Object.assign(new Viewport(), sizes);
  viewport.setColumns(widths, frozen);
  return viewport;
}

const check = (property) => fc.assert(property, { seed: 7, numRuns: 300 });

test("the scrollbar's end shows the last row, within a height that browsers allow", () => {
  check(
    fc.property(tables, (table) => {
      const viewport = viewportOf(table);
      viewport.top = Math.max(0, viewport.scrollHeight - table.height) * viewport.scale;
      assert.equal(viewport.rows().end, table.rowCount);
      assert.ok(viewport.scrollHeight < 17_000_000 / 2);
    }),
  );
});

test("a revealed cell lies wholly in view, clear of the frozen columns", () => {
  check(
    fc.property(tables, fc.array(fc.tuple(fc.nat(), fc.nat()), { minLength: 1 }), (table, moves) => {
      const viewport = viewportOf(table);
      const widthOf = (count) => table.widths.slice(0, count).reduce((sum, width) => sum + width, 0);
      for (const [down, across] of moves) {
        const [row, column] = [down % table.rowCount, across % table.widths.length];
        viewport.reveal({ row, column });
        const y = row * ROW_HEIGHT - viewport.top;
        assert.ok(y >= 0 && y + ROW_HEIGHT <= table.height);
        if (column < viewport.frozen) continue;
        assert.ok(widthOf(column) - viewport.left >= widthOf(viewport.frozen));
        assert.ok(widthOf(column + 1) - viewport.left <= table.width);
        const { start, end } = viewport.columns();
        assert.ok(start <= column && column < end);
      }
    }),
  );
});

// Reads and drives a table through its roles, as a screen reader would.
import { click, find, findAll, mount, textOf } from "./mount.js";

/** Row 1 is the header and column 1 the serial number. */
export const cellAt = (grid, row, column) =>
  grid.shadowRoot.querySelector(`[aria-rowindex="${row}"] > [aria-colindex="${column}"]`);

export const scrollerOf = (grid) => grid.shadowRoot.querySelector("[role=grid]");

export const headerOf = (grid, name) => find(grid, "[role=columnheader]", name);

/** The text of each drawn row between the header and the totals. */
export const bodyOf = (grid) =>
  [...scrollerOf(grid).querySelectorAll("[role=rowgroup]")[1].children].map((row) =>
    [...row.children].map(textOf),
  );

export const columnOf = (grid, column) => bodyOf(grid).map((row) => row[column - 1]);

export const totalsOf = (grid) => [...findAll(grid, "[role=row]").at(-1).children].map(textOf);

export const namesOf = (grid) => findAll(grid, "[role=columnheader] .name > .text").map(textOf);

/** The words that stand for the marks in an element. */
export const marksOf = (element) =>
  findAll(element, "[role=img]").map((mark) => mark.getAttribute("aria-label"));

export const activeCell = (grid) =>
  grid.shadowRoot.getElementById(scrollerOf(grid).getAttribute("aria-activedescendant"));

export async function mountGrid(attributes, fixture?, { grid = "", properties = {} } = {}) {
  const provider = await mount(
    `<measures-provider endpoint="/api" no-cache time-zone="UTC" ${attributes}><measures-grid ${grid}></measures-grid></measures-provider>`,
    fixture,
    properties,
  );
  return { provider, grid: provider.querySelector("measures-grid") };
}

/** Clicks a path of items in the menu that is open. */
export async function choose(grid, ...labels) {
  for (const label of labels)
    await click(findAll(grid, "[role^=menuitem]").findLast((item) => textOf(item).startsWith(label)));
  await grid.closest("measures-provider").settled();
}

export async function chooseInColumn(grid, name, ...labels) {
  await click(find(headerOf(grid, name), "button"));
  await choose(grid, ...labels);
}

/** Units `SN-0`, `SN-1`, … Measure `m<k>` of unit `n` is `n * 1000 + k`, for the first `measured` units. */
export function numberedUnits(count, measures = 1, measured = count) {
  const range = (length) => Array.from({ length }, (_, index) => index);
  const datasets = range(measures).map((k) => ({
    id: `m${k}`,
    name: `M${k}`,
    process_id: "test",
    type: "PARAMETRIC_QUANTITATIVE",
  }));
  const valuesOf = (k) => range(measured).map((n) => ({ process_entry_id: n, value: n * 1000 + k }));
  return {
    catalog: {
      components: [{ id: "unit", name: "Unit" }],
      processes: [{ id: "test", name: "Test", component_id: "unit" }],
      datasets,
    },
    instances: {
      unit: range(count).map((id) => ({
        id,
        identifier: `SN-${id}`,
        work_order: `WO-${Math.floor(id / 100)}`,
      })),
    },
    entries: { test: range(measured).map((id) => ({ id, unique_identifier_id: id })) },
    values: Object.fromEntries(datasets.map(({ id }, k) => [id, valuesOf(k)])),
  };
}

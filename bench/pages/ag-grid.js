// AG Grid Community's client-side row model, with typed columns, fixed row heights and no animation.
import { AllCommunityModule, createGrid, ModuleRegistry } from "ag-grid-community";
import { MEASURES, rowObjects } from "../table.js";
import { fetchAll, motorRows } from "./fetch-json.js";
import { box, COMPARED_ROWS, painted, ROW_HEIGHT, scrollFrames, timed, toPaint } from "./timing.js";

ModuleRegistry.registerModules([AllCommunityModule]);
let api;

async function open(columnDefs, rowData) {
  await new Promise((onFirstDataRendered) => {
    api = createGrid(box(), {
      columnDefs,
      rowData,
      defaultColDef: { width: 200, filter: true },
      rowHeight: ROW_HEIGHT,
      animateRows: false,
      onFirstDataRendered,
    });
  });
  await painted();
}

const serialsShown = () =>
  Array.from(
    { length: COMPARED_ROWS },
    (_, row) => document.querySelector(`[row-index="${row}"] [col-id=serial]`)?.textContent,
  );

async function change(act) {
  const before = serialsShown().join();
  const timing = await toPaint(async () => {
    act();
    while (serialsShown().includes(undefined) || serialsShown().join() === before) await painted();
  });
  return { ...timing, answer: serialsShown() };
}

function tableColumns() {
  const { compare } = new Intl.Collator("en", { numeric: true });
  const serial = { field: "serial", pinned: "left", cellDataType: "text", comparator: compare };
  return [serial, ...MEASURES.map((field) => ({ field, cellDataType: "number" }))];
}

export const openGrid = (rows) => open(tableColumns(), rowObjects(rows));

export async function setData(rows) {
  const data = rowObjects(rows);
  const timing = await timed(() => open(tableColumns(), data));
  return { ...timing, answer: serialsShown() };
}

export const sort = ({ column, direction }) =>
  change(() =>
    api.applyColumnState({ state: [{ colId: column, sort: direction }], defaultState: { sort: null } }),
  );

export const filter = ({ column, above }) =>
  change(() =>
    api.setFilterModel({ [column]: { filterType: "number", type: "greaterThan", filter: above } }),
  );

export async function reset() {
  api.applyColumnState({ defaultState: { sort: null } });
  api.setFilterModel(null);
  await painted();
}

export const scrollRows = (step) =>
  scrollFrames(document.querySelector(".ag-body-vertical-scroll-viewport"), step);

/** With `keepsRecords` the page also holds what the rows were made from, as it must to show retests or refresh. */
export async function load({ paths, keys, keepsRecords }) {
  const records = await fetchAll(paths);
  if (keepsRecords) window.records = records;
  const rows = await motorRows(records, keys);
  await open(
    Object.keys(rows[0]).map((field) => ({ field })),
    rows,
  );
  return rows.length;
}

// Tabulator on its own, with both virtual renderers, a fixed row height and typed sorters.
import { TabulatorFull } from "tabulator-tables";
import styles from "tabulator-tables/dist/css/tabulator.min.css";
import { MEASURES, rowObjects } from "../table.js";
import { box, COMPARED_ROWS, painted, ROW_HEIGHT, toPaint } from "./timing.js";

let table;

export async function openGrid(rows) {
  document.head.appendChild(document.createElement("style")).textContent = styles;
  const column = (field, sorter) => ({ field, title: field, sorter, width: 200 });
  table = new TabulatorFull(box(), {
    data: rowObjects(rows),
    height: 800,
    rowHeight: ROW_HEIGHT,
    renderHorizontal: "virtual",
    columns: [column("serial", "alphanum"), ...MEASURES.map((field) => column(field, "number"))],
  });
  await new Promise((resolve) => table.on("tableBuilt", resolve));
  await painted();
}

export async function sort({ column, direction }) {
  const timing = await toPaint(() => table.setSort(column, direction));
  const cells = [...document.querySelectorAll(".tabulator-cell[tabulator-field=serial]")];
  return { ...timing, answer: cells.slice(0, COMPARED_ROWS).map((cell) => cell.textContent) };
}

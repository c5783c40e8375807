import { centerOf, find, findAll, mount, textOf } from "./mount.js";

/** Line A has stations S1 and S2, line B has S1 alone. Nothing was tested at A's S2 in February. */
export const TESTS = [
  ["A", "S1", "Jan", 10, 1],
  ["A", "S1", "Feb", 20, 2],
  ["A", "S1", "Feb", 40, 3],
  ["A", "S2", "Jan", 70, 4],
  ["B", "S1", "Jan", 5, 5],
  ["B", "S1", "Feb", 1500, 6],
].map(([line, station, month, torque, scrap]) => ({ line, place: station, month, torque, scrap }));

/** Mounts a pivot table on flat rows. `properties` are set on it before it is first drawn. */
export async function mountPivot(
  attributes,
  { properties = {}, data = TESTS, beside = "", width = 1200 } = {},
) {
  const provider = await mount(
    `<measures-provider time-zone="UTC"><div style="width:${width}px;height:500px"><measures-pivot ${attributes}></measures-pivot></div>${beside}</measures-provider>`,
  );
  const pivot = provider.querySelector("measures-pivot");
  Object.assign(pivot, properties);
  Object.assign(provider, { columns: { month: { order: ["Jan", "Feb"] } }, data });
  await provider.settled();
  return { provider, pivot, settled: () => provider.settled() };
}

const shownText = (cell) => (cell.querySelector(".visually-hidden") ? "" : textOf(cell));
const linesOf = (pivot, part) =>
  findAll(pivot, `${part} > [role=row]`).map((row) => [...row.children].map(shownText).join("|"));

/** Each drawn row as its cells' text, joined by bars. */
export const headerLines = (pivot) => linesOf(pivot, ".head");
export const bodyLines = (pivot) => linesOf(pivot, ".tabulator-table");
export const bottomLines = (pivot) => linesOf(pivot, ".foot");

export const scrollerOf = (pivot) => find(pivot, "[role=grid]");
export const lowestHeaders = (pivot) => findAll(pivot, ".head > :last-child > *");
export const widthsOf = (pivot) => lowestHeaders(pivot).map((cell) => cell.offsetWidth);
export const edgeOf = (pivot, column) => centerOf(lowestHeaders(pivot)[column].querySelector(".resize"));
export const bodyCell = (pivot, row, column) =>
  findAll(pivot, ".tabulator-table > [role=row]")[row].children[column];

/** Scrolls, and waits until the rows there are drawn. */
export async function scroll(pivot, position) {
  const scroller = scrollerOf(pivot);
  await new Promise((resolve) => {
    scroller.addEventListener("scroll", resolve, { once: true });
    scroller.scrollTo(position);
  });
  await pivot.closest("measures-provider").settled();
}

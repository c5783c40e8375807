// The built product, driven as a host page would drive it.
import { CSV_FIELDS, csvFile, lastMeasure } from "../csv.js";
import { MEASURES, operatorName, rowObjects } from "../table.js";
import { meansColumns } from "./means-table.js";
import { MEASURE_NAMES, stationOf, summaryColumns, UNITS } from "./summary-table.js";
import { box, COMPARED_ROWS, meansOf, once, painted, scrollFrames, timed, toPaint } from "./timing.js";

let provider, view;

function mount(properties, tag, viewProperties) {
  provider = Object.assign(document.createElement("measures-provider"), { timeZone: "UTC", ...properties });
  if (tag) view = Object.assign(box(tag, provider), viewProperties);
  document.body.append(provider);
}

const tableOf = (rows, keys, shape = "ordered") => ({
  endpoint: `/table/${rows}-${shape}`,
  noCache: true,
  keys,
});
const scroller = () => view.shadowRoot.querySelector("[role=grid]");
const serialsShown = () =>
  [...view.shadowRoot.querySelectorAll(".serial")]
    .slice(0, COMPARED_ROWS)
    .map((cell) => cell.textContent.trim());

/** Until the view has painted its answer. `settled` is until all else is done too, such as a grid's summary row. */
async function change(act) {
  const { result: time, ...whole } = await timed(async () => {
    const start = performance.now();
    const answered = once(view, "measures-loading", ({ detail }) => !detail.isLoading);
    act();
    await answered;
    await painted();
    const [time, rows] = [performance.now() - start, serialsShown()];
    await provider.settled();
    return { time, answer: rows };
  });
  return { ...time, settled: whole.time, longest: whole.longest };
}

let attributes, averaged;

export async function openMeans({ rows, shape, byLot, asObjects }) {
  if (asObjects) {
    const { unit, ...columns } = meansColumns({ rows, shape });
    const data = Array.from(unit, (number, row) => ({
      serial: `SN-${number}`,
      station: columns.station[row],
      operator: columns.operator[row],
      week: columns.week[row],
      value: columns.value[row],
    }));
    mount({ data, fields: { identifier: "serial", station: "station", operator: "operator" } });
    [attributes, averaged] = [{ down: "station", across: "week", filtered: "operator" }, "value"];
  } else {
    const down = byLot ? "lot.identifier" : "test.station";
    mount(tableOf(rows, ["m0", down], byLot ? `${shape}-lots` : shape));
    [attributes, averaged] = [{ down, across: "test.timestamp.week", filtered: "test.operator" }, "m0"];
  }
  await provider.readUnits(0, 1);
}

export async function mean(run) {
  const { down, across, filtered } = attributes;
  const { result, ...timing } = await timed(async () => {
    const execution = await provider.execute({
      attributes: [down, across],
      measures: [`${averaged}:avg`],
      filters: [window.Measures.newNegativeAttributeFilter(filtered, [operatorName(run)])],
      dimensions: [[down], [across, "measureGroup"]],
    });
    return execution.readAll();
  });
  const [stations, weeks] = result.headerItems.map(([items]) =>
    items.map((item) => item.attributeHeaderItem.name),
  );
  const cells = result.data.flatMap((row, y) => row.map((value, x) => [stations[y], weeks[x], value]));
  return { ...timing, answer: meansOf(cells) };
}

export async function openSummary() {
  const columns = summaryColumns();
  const lines = Array.from({ length: UNITS }, (_, unit) => {
    const time = new Date(Date.UTC(2025, 0, 1, 0, unit)).toISOString();
    return `SN-${unit},${time},${stationOf(unit)},${columns.map((column) => column[unit])}\n`;
  });
  mount({
    data: new File([`serial,time,station,${MEASURE_NAMES}\n`, ...lines], "tests.csv"),
    fields: { identifier: "serial", timestamp: "time", station: "station" },
    columns: Object.fromEntries(MEASURE_NAMES.map((name) => [name, { lsl: 47, usl: 53 }])),
    keys: [],
  });
  await provider.settled();
}

export async function summary(run) {
  const { result, ...timing } = await timed(() => {
    provider.setFilters([window.Measures.newNegativeAttributeFilter("station", [stationOf(run)])]);
    return provider.summary();
  });
  const { rows } = result;
  const shifts = rows.filter(({ shift }) => shift).length;
  return { ...timing, shifts, answer: rows.map(({ mean, stdev }) => [mean, stdev]) };
}

export async function openGrid(rows, shape) {
  mount(tableOf(rows, MEASURES, shape), "measures-grid");
  await provider.settled();
}

export const sort = ({ column, direction }) =>
  change(() => provider.setSortBy([{ key: column === "serial" ? "unit.identifier" : column, direction }]));

export const filter = ({ column, above }) =>
  change(() => provider.setFilterBy([{ key: column, operator: "GREATER_THAN", value: String(above) }]));

/** A sort orders only the first screens, so this pays for the rest. */
export const jumpToMiddle = () =>
  toPaint(async () => {
    scroller().scrollTop = scroller().scrollHeight / 2;
    await painted();
    await provider.settled();
  });

export async function reset() {
  provider.setSortBy([]);
  provider.setFilterBy([]);
  await provider.settled();
}

export async function scroll(step) {
  const timing = await scrollFrames(scroller(), step);
  await provider.settled();
  return timing;
}

/** A long result's scrollbar is scaled, so this moves by rows of the table rather than pixels of the bar. */
export const scrollRows = ({ top }) =>
  scroll({ top: (top * scroller().scrollHeight) / (scroller().ariaRowCount * 30) });

export async function openScatter(rows, count) {
  mount(tableOf(rows, MEASURES.slice(0, count + 1)), "measures-chart", {
    x: "test.timestamp",
    y: MEASURES[count],
  });
  await provider.settled();
}

export async function scatter(run) {
  const timing = await change(() => (view.y = MEASURES[run]));
  // The build shortens the name of the member that holds what was drawn.
  const { figure } = Object.values(view).find((member) => member?.figure);
  return {
    ...timing,
    answer: figure.series.flatMap(({ marks }) => marks.map(({ x, y }) => [x, y])),
  };
}

export async function openPivot(rows, attributes) {
  mount(tableOf(rows, []), "measures-pivot", attributes);
  await provider.settled();
  return { rows: Number(scroller().ariaRowCount), columns: Number(scroller().ariaColCount) };
}

/** From `data` being set on an empty provider until rows are painted with their values. */
async function paintData(data, properties) {
  provider?.remove();
  mount(properties, "measures-grid");
  await provider.settled();
  return toPaint(async () => {
    provider.data = data;
    while (serialsShown().length === 0 || view.shadowRoot.querySelector(".pending")) await painted();
  });
}

export async function setData(rows) {
  const timing = await paintData(rowObjects(rows), { fields: { identifier: "serial" }, keys: MEASURES });
  return { ...timing, answer: serialsShown() };
}

let file;
export const prepareCsv = (rows, columns) => void (file = csvFile(rows, columns));

export async function openCsv(columns) {
  const timing = await paintData(file, { fields: CSV_FIELDS });
  const execution = await provider.execute({ measures: [`${lastMeasure(columns)}:sum`] });
  const [total] = (await execution.readAll()).data.flat();
  return { ...timing, answer: { serials: serialsShown(), total: Number(total) } };
}

export async function openFolder(count) {
  const files = rowObjects(count).map(({ serial, ...values }) => {
    const lines = Object.entries({ ...values, volts: 3.3 }).map(
      ([name, value]) => `${name},${value},30,70,V`,
    );
    return new File([`Serial,${serial}\n\nTest,Value,Low,High,Unit\n${lines.join("\n")}\n`], `${serial}.csv`);
  });
  const timing = await paintData(files, { fields: "auto" });
  return { ...timing, answer: provider.tableInfo.fileCount };
}

const textShown = () => view.shadowRoot.querySelector(".tabulator-table").textContent;

/** `first` is until rows are painted, and `time` until every key's values are. */
export async function load(properties) {
  const { result, longest } = await timed(async () => {
    const start = performance.now();
    const until = async (isDone) => {
      while (!isDone()) await painted();
      return performance.now() - start;
    };
    mount({ endpoint: "/api", ...properties }, "measures-grid");
    const first = await until(() => serialsShown().length > 0);
    const isLoaded = (key) => provider.store.loadStateOf(key).status === "ready";
    const time = await until(
      () => provider.selectedMeasureKeys.every(isLoaded) && !view.shadowRoot.querySelector(".pending"),
    );
    await provider.settled();
    return { first, time };
  });
  return { ...result, longest, answer: textShown() };
}

export const refresh = async () => ({ ...(await change(() => provider.refresh())), answer: textShown() });

export const clearCache = () => provider.clearCache();

export async function openExplorer({ rows, shape }) {
  mount(tableOf(rows, ["m0"], shape), "measures-explorer");
  await provider.settled();
}

/** Until the summary and both charts are painted. */
export async function leaveOutOperator(run) {
  const timing = await toPaint(() => {
    provider.setFilters([window.Measures.newNegativeAttributeFilter("test.operator", [operatorName(run)])]);
    return provider.settled();
  });
  const { rows } = await provider.summary();
  const figuresOf = (id) =>
    rows.filter(({ field }) => field === id).flatMap(({ n, mean, stdev }) => [n, mean, stdev]);
  return { ...timing, answer: MEASURES.map(figuresOf) };
}

/** `whole` is the time that the abandoned work would have taken. */
export async function sortAfterAbandoning(run) {
  const medians = async (operator, signal) => {
    const filters = [window.Measures.newNegativeAttributeFilter("test.operator", [operatorName(operator)])];
    const measures = MEASURES.map((id) => `${id}:median`);
    return (
      await provider.execute({ attributes: ["test.station"], measures, filters }, { signal })
    ).readAll();
  };
  const { time: whole } = await timed(() => medians(2 * run));
  const unwanted = new AbortController();
  const abandoned = medians(2 * run + 1, unwanted.signal).catch(() => {});
  await new Promise((resolve) => setTimeout(resolve, 100));
  unwanted.abort();
  const { time } = await sort({ column: MEASURES[run], direction: "asc" });
  await abandoned;
  return { time, whole };
}

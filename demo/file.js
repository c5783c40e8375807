// Gives the provider a file and the attributes that the form chooses. The provider does all of the reading.
import { markupOf } from "./markup.js";

const byId = (id) => document.getElementById(id);
const provider = document.querySelector("measures-provider");
const picker = byId("picker");

/** By section of the form: each role's label, and the headings for which it is suggested. */
const ROLES = {
  roles: {
    identifier: [
      "Serial number",
      /^(s\/?n|serial.*|seriennummer|identifier|(part|unit|workpiece).?id)$|identnummer/i,
    ],
    timestamp: ["Time", /^(timestamp|tested|date.?time)$|datum\/zeit|(^|_)date$/i],
    result: ["Result", /(^|_)(result|ergebnis)$/i],
    station: ["Station", /^(station|machine|tester)$/i],
    operator: ["Operator", /^(operator|prüfer|worker.?id)$/i],
    cycle_time: ["Cycle time", /^cycle.?time$/i],
  },
  "part-roles": {
    parent: ["Parent's serial", /^parent/i],
    component: ["Kind of part", /^component$/i],
    process: ["Process", /^(process|step)$/i],
    status: ["Status", /^status$/i],
    part_number: ["Part number", /^part.?(number|no\.?)$/i],
    work_order: ["Work order", /^work.?order$/i],
  },
  "value-roles": {
    dataset: ["Measure", /^(dataset|measure|feature|test.?name)$/i],
    value: ["Value", /^value$/i],
    entry: ["Test run", /^(entry|run.?id)$/i],
    lsl: ["Lower limit", /^lsl$/i],
    usl: ["Upper limit", /^usl$/i],
    unit: ["Unit", /^units?$/i],
  },
};
const OPTIONS = ["sheet", "date-order", "decimal-mark", "header-row", "encoding", "rows-path", "columns"];
/** These change which headings there are. */
const RESHAPING = ["sheet", "header-row", "encoding", "rows-path"];

const roleSelects = Object.entries(ROLES).flatMap(([section, roles]) =>
  Object.entries(roles).map(([role, [text, pattern]]) => {
    const label = byId(section).appendChild(document.createElement("label"));
    const select = Object.assign(document.createElement("select"), { name: role });
    label.append(text, select);
    return { select, pattern, section };
  }),
);

let file;

function fill(select, blank, names) {
  const chosen = select.value;
  select.replaceChildren(new Option(blank, ""), ...names.map((name) => new Option(name, name)));
  select.value = names.includes(chosen) ? chosen : "";
}

function apply() {
  const fields = roleSelects
    .filter(({ select }) => select.value)
    .map(({ select }) => [select.name, select.value]);
  const attributes = [
    ["fields", fields.length ? JSON.stringify(Object.fromEntries(fields)) : ""],
    ...OPTIONS.map((name) => [name, picker.elements[name].value]),
  ];
  for (const [name, value] of attributes) {
    if (value) provider.setAttribute(name, value);
    else provider.removeAttribute(name);
  }
  const written = { src: encodeURIComponent(file.name), ...Object.fromEntries(attributes) };
  byId("markup").textContent = markupOf("measures-provider", written, markupOf("measures-grid", {})).join(
    "\n",
  );
}

/** Reads the file without roles to learn its headings, and then suggests roles for them. */
async function read() {
  const reading = file;
  for (const { select } of roleSelects) select.value = "";
  apply();
  provider.data = file;
  await provider.settled();
  if (reading !== file) return;
  const { headings = [], sheets = [], rowCount } = provider.tableInfo ?? {};
  byId("about").textContent =
    rowCount === undefined
      ? "Could not be read"
      : `${rowCount.toLocaleString("en")} rows, ${headings.length} columns`;
  fill(picker.elements.sheet, "First", sheets);
  picker.elements.sheet.disabled = sheets.length === 0 && rowCount !== undefined;
  const suggest = (pattern) => headings.find((heading) => pattern.test(heading)) ?? "";
  const isLong = ["dataset", "value"].every((role) => suggest(ROLES["value-roles"][role][1]));
  for (const { select, pattern, section } of roleSelects) {
    fill(select, "None", headings);
    if (isLong || section !== "value-roles") select.value = suggest(pattern);
    if (select.value) select.closest("details")?.setAttribute("open", "");
  }
  apply();
  picker.hidden = byId("embed").hidden = false;
}

function open(chosen, columns = "") {
  if (!chosen) return;
  file = chosen;
  byId("name").textContent = file.name;
  byId("about").textContent = "Reading…";
  picker.reset();
  picker.hidden = true;
  picker.elements.columns.value = columns;
  // The last file's columns, filters and sort mean nothing in this one.
  Object.assign(provider, { keys: undefined, filterBy: [], sortBy: [], groupBy: [], filters: [] });
  read();
}

picker.addEventListener("submit", (event) => event.preventDefault());
picker.addEventListener("change", ({ target }) => (RESHAPING.includes(target.name) ? read() : apply()));
byId("choose").addEventListener("click", () => byId("file").click());
byId("file").addEventListener("change", ({ target }) => {
  open(target.files[0]);
  target.value = "";
});
byId("sample").addEventListener("click", async () => {
  const limits = { "Max RPM": { lsl: 9500, usl: 10500 }, Vibration: { usl: 2.8 } };
  open(new File([await (await fetch("sample.csv")).blob()], "sample.csv"), JSON.stringify(limits));
});

for (const type of ["dragover", "dragleave", "drop"]) {
  document.addEventListener(type, (event) => {
    if (!event.dataTransfer.types.includes("Files")) return;
    event.preventDefault();
    document.body.classList.toggle("dragging", type === "dragover");
    if (type === "drop") open(event.dataTransfer.files[0]);
  });
}

// Gives the provider files and the attributes that the form chooses. The provider does all of the reading.
import { markupOf } from "./markup.js";

const byId = (id) => document.getElementById(id);
const provider = document.querySelector("measures-provider");
const picker = byId("picker");

/** By section of the form, each role's label. */
const ROLES = {
  roles: {
    identifier: "Serial number",
    timestamp: "Time",
    result: "Result",
    station: "Station",
    operator: "Operator",
    cycle_time: "Cycle time",
  },
  "part-roles": {
    parent: "Parent's serial",
    component: "Kind of part",
    process: "Process",
    status: "Status",
    part_number: "Part number",
    work_order: "Work order",
  },
  "value-roles": {
    dataset: "Measure",
    value: "Value",
    lsl: "Lower limit",
    usl: "Upper limit",
    unit: "Unit",
    nominal: "Nominal",
    lower_tolerance: "Lower tolerance",
    upper_tolerance: "Upper tolerance",
    entry: "Test run",
    entry_result: "The run's result",
  },
};
/** These change which headings there are. */
const RESHAPING = ["sheet", "header-row", "encoding", "rows-path", "units-in", "layout"];
const OPTIONS = [...RESHAPING, "date-order", "decimal-mark", "columns"];

const roleSelects = Object.entries(ROLES).flatMap(([section, roles]) =>
  Object.entries(roles).map(([role, text]) => {
    const label = byId(section).appendChild(document.createElement("label"));
    const select = Object.assign(document.createElement("select"), { name: role });
    label.append(text, select);
    return select;
  }),
);

/** The name of what is open, the roles that the provider found in it, and a count that tells a reading from a later one. */
let name = "";
let found = {};
let readings = 0;

function fill(select, blank, names, chosen = select.value) {
  select.replaceChildren(new Option(blank, ""), ...names.map((name) => new Option(name, name)));
  select.value = names.includes(chosen) ? chosen : "";
}

/** A role may have several columns, such as a date and a time. */
const labelOf = (headings = []) => [headings].flat().join(" + ");

/** A role that the file brings is taken away by naming no column for it. */
function chosenFields() {
  const fields = roleSelects
    .filter(({ name, value }) => value || found[name])
    .map(({ name, value }) => [name, value === labelOf(found[name]) ? found[name] : value]);
  return fields.length ? JSON.stringify(Object.fromEntries(fields)) : "";
}

const attributesWith = (fields) => [
  ["fields", fields],
  ...OPTIONS.map((name) => [name, picker.elements[name].value]),
];

function apply(fields) {
  for (const [name, value] of attributesWith(fields)) {
    if (value) provider.setAttribute(name, value);
    else provider.removeAttribute(name);
  }
}

function showMarkup() {
  const written = { src: encodeURIComponent(name), ...Object.fromEntries(attributesWith(chosenFields())) };
  byId("markup").textContent = markupOf("measures-provider", written, markupOf("measures-grid", {})).join(
    "\n",
  );
}

function describe({ headings, rowCount, fileCount }) {
  const counted = (count, noun) => `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
  const table = `${counted(rowCount, "row")}, ${counted(headings.length, "column")}`;
  return fileCount ? `${counted(fileCount, "file")}, ${table}` : table;
}

/** Lets the provider guess the roles, and shows in the form what it chose. */
async function read() {
  const reading = ++readings;
  apply("auto");
  await provider.settled();
  if (reading !== readings) return;
  const info = provider.tableInfo;
  const { headings = [], sheets = [], fields = {} } = info ?? {};
  found = fields;
  byId("about").textContent = info ? describe(info) : "Not read";
  fill(picker.elements.sheet, "First", sheets);
  picker.elements.sheet.disabled = sheets.length === 0 && info !== undefined;
  for (const select of roleSelects) {
    const chosen = labelOf(found[select.name]);
    fill(select, "None", [...new Set([...headings, chosen])].filter(Boolean), chosen);
    if (chosen) select.closest("details")?.setAttribute("open", "");
  }
  showMarkup();
  picker.hidden = byId("embed").hidden = false;
}

/** `data` is one file, a list of them, or a drop. */
function open(data, title, columns = "") {
  // A page cannot list a folder on a server, so the markup names a zip of it.
  name = data instanceof File ? title : `${title.replaceAll(" ", "-")}.zip`;
  byId("name").textContent = title;
  byId("about").textContent = "Reading…";
  picker.reset();
  picker.hidden = byId("embed").hidden = true;
  for (const details of picker.querySelectorAll("details")) details.open = false;
  picker.elements.columns.value = columns;
  // The last file's columns, filters and sort mean nothing in this one.
  Object.assign(provider, { data, keys: undefined, filterBy: [], sortBy: [], groupBy: [], filters: [] });
  read();
}

function openFiles(files) {
  const folder = files[0]?.webkitRelativePath.split("/")[0];
  if (folder || files.length > 1) open(files, folder || `${files.length.toLocaleString("en")} files`);
  else if (files.length) open(files[0], files[0].name);
}

function openDrop(dataTransfer) {
  const folder = [...dataTransfer.items]
    .map((item) => item.webkitGetAsEntry())
    .find((entry) => entry?.isDirectory);
  if (folder) open(dataTransfer, folder.name);
  else openFiles([...dataTransfer.files]);
}

picker.addEventListener("submit", (event) => event.preventDefault());
picker.addEventListener("change", ({ target }) => {
  if (RESHAPING.includes(target.name)) return read();
  apply(chosenFields());
  showMarkup();
});
for (const [button, input] of [
  ["choose", "file"],
  ["choose-folder", "folder"],
]) {
  byId(button).addEventListener("click", () => byId(input).click());
  byId(input).addEventListener("change", ({ target }) => {
    openFiles([...target.files]);
    target.value = "";
  });
}
byId("sample").addEventListener("click", async () => {
  const limits = { "Max RPM": { lsl: 9500, usl: 10500 }, Vibration: { usl: 2.8 } };
  open(
    new File([await (await fetch("sample.csv")).blob()], "sample.csv"),
    "sample.csv",
    JSON.stringify(limits),
  );
});

for (const type of ["dragover", "dragleave", "drop"]) {
  document.addEventListener(type, (event) => {
    if (!event.dataTransfer.types.includes("Files")) return;
    event.preventDefault();
    document.body.classList.toggle("dragging", type === "dragover");
    if (type === "drop") openDrop(event.dataTransfer);
  });
}

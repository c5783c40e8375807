// Keeps three things alike: the form, the elements that it describes, and their HTML.
import { markupOf } from "./markup.js";
import { arrangementAttributes, viewAttributes } from "./playground-attributes.js";
import { elementsFor } from "./playground-elements.js";

const byId = (id) => document.getElementById(id);
const provider = document.querySelector("measures-provider");

/** The elements on show, in order, each with a function that reads its attributes from its form. */
const shown = new Map();
let added = 0;

function create(tag, properties, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

async function writeMarkup() {
  await provider.settled();
  const children = [...shown].flatMap(([element, attributes]) => {
    const { localName, arrangement } = element;
    return markupOf(localName, { ...(arrangement && arrangementAttributes(arrangement)), ...attributes() });
  });
  const attributes = {
    endpoint: provider.endpoint,
    "time-zone": provider.timeZone,
    ...viewAttributes(provider.getView()),
  };
  const lines = [
    '<script src="/measures.js"></script>',
    ...markupOf(provider.localName, attributes, children),
  ];
  byId("markup").value = lines.join("\n");
  byId("copied").textContent = "";
}

function inputFor({ name, choices, checkbox, initial }) {
  if (checkbox) return create("input", { name, type: "checkbox", checked: Boolean(initial) });
  if (!choices) return create("input", { name, type: "text" });
  const options = choices.map(([value, text]) => new Option(text, value, false, value === initial));
  return create("select", { name }, ...options);
}

function add(tag, { title, controls, start = {} }) {
  // A pivot table keeps the user's edits under its id.
  const element = create(tag, { id: `view-${++added}` });
  for (const [name, value] of Object.entries(start)) element.setAttribute(name, value);
  const inputs = controls.map(inputFor);
  const labels = controls.map(({ label }, index) => create("label", {}, label, inputs[index]));
  const remove = create("button", { type: "button", ariaLabel: `Remove ${title}` }, "Remove");
  const form = create(
    "fieldset",
    {},
    create("legend", {}, title),
    remove,
    create("div", { className: "choices" }, ...labels),
  );

  const applies = ({ types }) => !types || types.includes(form.elements.namedItem("type").value);
  const attributes = () =>
    Object.fromEntries(
      controls.map((control, index) => [
        control.name,
        applies(control) && inputs[index][control.checkbox ? "checked" : "value"],
      ]),
    );
  const apply = () => {
    controls.forEach((control, index) => (labels[index].hidden = !applies(control)));
    for (const [name, value] of Object.entries(attributes())) {
      if (value) element.setAttribute(name, value === true ? "" : value);
      else element.removeAttribute(name);
    }
    writeMarkup();
  };
  form.addEventListener("input", apply);
  remove.addEventListener("click", () => {
    shown.delete(element);
    element.remove();
    form.remove();
    byId("add").firstChild.focus();
    writeMarkup();
  });
  shown.set(element, attributes);
  byId("elements").append(form);
  byId("preview").append(element);
  apply();
  return element;
}

async function copy() {
  await writeMarkup();
  byId("markup").select();
  // The clipboard API is missing on plain http, and a page's policy may refuse it.
  const isCopied = await Promise.resolve()
    .then(() => navigator.clipboard.writeText(byId("markup").value))
    .then(
      () => true,
      () => document.execCommand("copy"),
    );
  byId("copied").textContent = isCopied ? "Copied" : "Press Ctrl+C";
}

function begin(catalog) {
  const offered = elementsFor(catalog);
  byId("component").append(...catalog.components.map(({ id, name }) => new Option(name, id)));
  byId("component").addEventListener("change", ({ target: { value } }) => {
    // The last component's keys may be out of this one's reach.
    const keys = [`${value}.status`];
    Object.assign(provider, { componentId: value, keys, filterBy: [], sortBy: [], groupBy: [], filters: [] });
    writeMarkup();
  });
  for (const [tag, offer] of Object.entries(offered)) {
    const button = byId("add").appendChild(create("button", { type: "button" }, offer.title));
    button.addEventListener("click", () => add(tag, offer).scrollIntoView({ block: "nearest" }));
  }
  for (const tag of ["measures-filter", "measures-grid"]) add(tag, offered[tag]);
  provider.addEventListener("measures-change", writeMarkup);
  byId("copy").addEventListener("click", copy);
}

byId("settings").addEventListener("submit", (event) => event.preventDefault());

const measures = window.Measures.useMeasures(byId("preview"));
const stopWaiting = measures.subscribe(beginOnceLoaded);
function beginOnceLoaded() {
  if (!measures.catalog) return;
  stopWaiting();
  begin(measures.catalog);
}
beginOnceLoaded();

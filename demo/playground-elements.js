// The elements on offer, each with the attributes that its form sets.

/** Lists of `[value, text]` from the catalog. An empty value leaves the attribute out. */
function choicesOf({ components, processes, datasets, visualizations = [] }) {
  const words = (name) => name.replaceAll(/[_.]/g, " ").replace("timestamp ", "");
  const fieldsOf = (owners, ...names) =>
    owners.flatMap(({ id, name }) => names.map((field) => [`${id}.${field}`, `${name}: ${words(field)}`]));
  const named = (items) => items.map(({ id, name }) => [id, name]);
  const numbers = named(datasets.filter(({ type }) => type === "PARAMETRIC_QUANTITATIVE"));
  const categories = [
    ...fieldsOf(processes, "station", "operator", "result"),
    ...fieldsOf(components, "status", "work_order"),
  ];
  return {
    numbers,
    categories,
    times: fieldsOf(processes, "timestamp"),
    groups: [...categories, ...fieldsOf(processes, "timestamp.week", "timestamp.month")],
    figures: [
      ...fieldsOf(components, "count"),
      ...fieldsOf(processes, "first_pass_yield", "final_yield"),
      ...numbers.flatMap(([id, name]) => [
        [`${id}:avg`, `${name}: average`],
        [`${id}.cpk`, `${name}: Cpk`],
      ]),
    ],
    processes: named(processes),
    views: named(visualizations),
  };
}

const plain = (...values) => values.map((value) => [value, value]);
const optional = (text, choices) => [["", text], ...choices];

/** A control is a list of `choices`, a `checkbox`, or else text. With `types` it is for those charts only. */
export function elementsFor(catalog) {
  const { numbers, categories, times, groups, figures, processes, views } = choicesOf(catalog);
  const heading = { name: "heading", label: "Heading" };
  const [points, bars, values] = [["scatter"], ["line", "column", "bar"], ["histogram", "box", "control"]];
  return {
    "measures-filter": {
      title: "Filter",
      controls: [
        { name: "field", label: "Field", choices: optional("All conditions", [...categories, ...times]) },
        { name: "no-search", label: "No search", checkbox: true, initial: true },
        { name: "no-count", label: "No count", checkbox: true },
      ],
    },
    "measures-grid": {
      title: "Grid",
      controls: [
        {
          name: "summary",
          label: "Summary",
          choices: optional("average", plain("count", "min", "max", "sum", "none")),
        },
        { name: "no-toolbar", label: "No toolbar", checkbox: true },
      ],
    },
    "measures-chart": {
      title: "Chart",
      controls: [
        { name: "type", label: "Type", choices: plain(...points, ...bars, ...values, "pareto") },
        {
          name: "x",
          label: "X",
          types: points,
          choices: optional("Time of the test", [...numbers, ...times]),
        },
        { name: "y", label: "Y", types: points, choices: numbers, initial: "max-rpm" },
        { name: "series", label: "Colour by", types: points, choices: optional("None", categories) },
        {
          name: "measures",
          label: "Measure",
          types: bars,
          choices: figures,
          initial: "spin-test.first_pass_yield",
        },
        { name: "field", label: "Measure", types: values, choices: numbers, initial: "max-rpm" },
        {
          name: "view-by",
          label: "View by",
          types: [...bars, "box"],
          choices: groups,
          initial: "spin-test.station",
        },
        { name: "stack-by", label: "Stack by", types: bars, choices: optional("None", categories) },
        { name: "subgroup-by", label: "Subgroups", types: ["control"], choices: optional("None", groups) },
        { name: "process", label: "Process", types: ["pareto"], choices: optional("All", processes) },
        heading,
      ],
    },
    "measures-pivot": {
      title: "Pivot table",
      start: { rows: "spin-test.station", measures: "max-rpm:avg", totals: "nat" },
      controls: [
        { name: "editable", label: "Field list", checkbox: true, initial: true },
        { name: "drill-to-units", label: "Click filters", checkbox: true },
        {
          name: "column-sizing",
          label: "Widths",
          choices: [
            ["autoresizeAll", "Fit the text"],
            ["", "Equal"],
          ],
        },
        heading,
      ],
    },
    "measures-kpi": {
      title: "KPI",
      controls: [
        { name: "measure", label: "Measure", choices: figures, initial: "spin-test.first_pass_yield" },
        {
          name: "period",
          label: "Period",
          choices: optional("All time", plain("30 days", "90 days", "year")),
        },
        heading,
      ],
    },
    "measures-drivers": {
      title: "Drivers",
      controls: [
        { name: "outcome", label: "Failures of", choices: [...processes, ...numbers], initial: "spin-test" },
      ],
    },
    "measures-visualization": {
      title: "Saved view",
      controls: [{ name: "identifier", label: "View", choices: views }],
    },
    "measures-unit": { title: "Unit history", controls: [] },
    "measure-key-selector": { title: "Key selector", controls: [] },
  };
}

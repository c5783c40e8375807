import { PERIODS } from "../../model/calendar.js";
import type { Catalog } from "../../model/catalog.js";
import { AGGREGATIONS } from "../../model/execution/definition.js";
import { newAttribute, newMeasure } from "../../model/execution/factories.js";
import { savedMetric } from "../../model/execution/items.js";
import { FieldIndex } from "../../model/field-index.js";
import { datasetMetrics, METRICS, type Field, type Metric } from "../../model/field.js";

export type Language = "ts" | "js";

/** `spin-test.first_pass_yield` as `SpinTestFirstPassYield`. */
function pascalCase(text: string): string {
  const words = text.normalize("NFKC").match(/[\p{L}\p{Nd}]+/gu) ?? [];
  const name = words.join(" ").replace(/(?:^| )(.)/gu, (_, first: string) => first.toUpperCase());
  const legal = name.replace(/\P{ID_Continue}/gu, "");
  return /^\p{ID_Start}/u.test(legal) ? legal : `_${legal}`;
}

/** Makes unique constant names. One that is taken already gets a number. */
class Names {
  constructor(private readonly taken = new Set<string>()) {}

  of(text: string): string {
    const wanted = pascalCase(text);
    let name = wanted;
    for (let count = 2; this.taken.has(name); count++) name = `${wanted}_${count}`;
    this.taken.add(name);
    return name;
  }
}

/** A catalog's text may not end the comment that holds it. */
const commentText = (text: string): string =>
  text.replace(/\s+/g, " ").replaceAll("*/", "* /").replaceAll("@", "＠");

function describe({ name, component, process, dataset }: Field): string {
  const limits = [
    dataset?.lsl !== undefined && `from ${dataset.lsl}`,
    dataset?.usl !== undefined && `up to ${dataset.usl}`,
  ];
  const notes = [dataset?.unit, limits.filter(Boolean).join(" ")].filter(Boolean).join(", ");
  return `${[component.name, process?.name, name].filter(Boolean).join(" › ")}${notes && ` (${notes})`}`;
}

function metricsOf({ dataset, property, kind, process, component }: Field): string[] {
  if (property === "identifier") return [`${component.id}.count`];
  if (property === "result") return Object.keys(METRICS.process).map((name) => `${process!.id}.${name}`);
  return dataset ? datasetMetrics(kind).map((name) => `${dataset.id}.${name}`) : [];
}

/**
 * A module with a constant for each attribute, measure and metric. It holds plain data and imports only types,
 * so that a page with a script tag can use it as well as a bundled app.
 */
export function catalogModule(catalog: Catalog, language: Language): string {
  const fields = new FieldIndex(catalog);
  const names = new Names(new Set(["Visualizations", "Record", "Infinity", "NaN"]));
  const typeOf = (name: string): string => `import("measures-elements").${name}`;
  const lines = ["// Written by `measures catalog-export`. Run that again rather than edit this file."];
  const add = (reference: string, comment: string, type: string, value: string): void => {
    const jsDoc = language === "js" ? ` @type {${type}}` : "";
    const annotation = language === "js" ? "" : `: ${type}`;
    lines.push(
      "",
      `/** ${commentText(comment)}${jsDoc} */`,
      `export const ${names.of(reference)}${annotation} = ${value};`,
    );
  };
  const addAttribute = (reference: string, comment: string): void =>
    add(reference, comment, typeOf("Attribute"), JSON.stringify(newAttribute(reference)));
  const addMeasure = (reference: string, comment: string): void =>
    add(reference, comment, typeOf("Measure"), JSON.stringify(newMeasure(reference)));
  const objectText = (entries: [string, unknown][]): string =>
    `{\n${entries.map(([name, value]) => `  ${name}: ${JSON.stringify(value)},\n`).join("")}}`;

  const addMetric = ({ reference, name, field }: Metric): void =>
    addMeasure(reference, `${(field.dataset ?? field.process ?? field.component).name} › ${name}`);
  /** These claim their names last, so that `error.count` leaves `ErrorCount` to a dataset "error count". */
  const counts: Metric[] = [];

  // Datasets claim their names first, as they do their references.
  const ordered = [
    ...fields.all.filter(({ dataset }) => dataset),
    ...fields.all.filter(({ dataset }) => !dataset),
  ];
  for (const field of ordered.filter((field) => fields.find(field.reference) === field)) {
    const { reference, kind } = field;
    if (kind === "number" || kind === "duration") {
      const measures = AGGREGATIONS.map((aggregation): [string, unknown] => [
        pascalCase(aggregation),
        newMeasure(reference, (measure) => measure.aggregation(aggregation)),
      ]);
      const keys = measures.map(([name]) => JSON.stringify(name)).join(" | ");
      const type = `Record<${keys}, ${typeOf("Measure")}> & { Attribute: ${typeOf("Attribute")} }`;
      add(
        reference,
        describe(field),
        type,
        objectText([...measures, ["Attribute", newAttribute(reference)]]),
      );
    } else addAttribute(reference, describe(field));
    for (const period of kind === "time" ? PERIODS : []) {
      addAttribute(`${reference}.${period}`, `${describe(field)} › ${fields.period(field, period).name}`);
    }
    for (const metric of metricsOf(field).flatMap((name) => fields.findMetric(name) ?? [])) {
      if (field.process && ["count", "failures"].includes(metric.metric)) counts.push(metric);
      else addMetric(metric);
    }
  }
  for (const { id, name } of catalog.metrics ?? [])
    if (id && !fields.find(id)) addMeasure(id, String(name ?? id));
  for (const metric of counts) if (!savedMetric(fields, metric.reference)) addMetric(metric);

  const views = new Names();
  const identifiers = (catalog.visualizations ?? []).flatMap(({ id }): [string, string][] =>
    id ? [[views.of(id), id]] : [],
  );
  const constant = `export const Visualizations = ${objectText(identifiers)}${language === "ts" ? " as const" : ""};`;
  return [...lines, "", "/** The identifiers of the saved visualizations. */", constant, ""].join("\n");
}

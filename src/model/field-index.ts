import { PERIODS, type Period } from "./calendar.js";
import { looseName, type Catalog, type Component, type Process } from "./catalog.js";
import { MeasuresError } from "./errors.js";
import {
  COMPONENT_PROPERTIES,
  METRICS,
  PERIOD_NAMES,
  PROCESS_PROPERTIES,
  valueKind,
  type Field,
  type Metric,
  type MetricName,
} from "./field.js";
import type { MeasureKey, MeasureType } from "./measure-key.js";
import { suggestion } from "./nearest.js";
import type { Resource } from "./tables.js";

function splitLast(reference: string, separator: string): [string, string] {
  const at = reference.lastIndexOf(separator);
  return at < 0 ? [reference, ""] : [reference.slice(0, at), reference.slice(at + 1)];
}

function propertyFields(
  properties: Record<string, readonly [MeasureType, string]>,
  component: Component,
  process?: Process,
): Field[] {
  return Object.entries(properties).map(([property, [type, usual]]) => {
    const name = (property === "identifier" && component.identifier_name) || usual;
    const reference = `${(process ?? component).id}.${property}`;
    const common = { id: `p:${reference}`, reference, name, type, kind: valueKind(type), component, process };
    return { ...common, property: property as Field["property"] };
  });
}

/** Finds a catalog's fields by reference or by key. */
export class FieldIndex {
  /** Every field but the periods and those of a calculated process: components' own, then processes' own, then datasets. */
  readonly all: Field[];
  private readonly byId = new Map<string, Field>();
  private readonly aliases: Map<string, string>;
  /** Undefined for a name that several fields share. */
  private readonly loose = new Map<string, Field | undefined>();

  constructor(
    readonly catalog: Catalog,
    /** The fields without the topmost layer of the overlay. */
    readonly below?: FieldIndex,
  ) {
    const components = new Map(catalog.components.map((component) => [component.id, component]));
    const processes = new Map(catalog.processes.map((process) => [process.id, process]));
    const componentOf = (process: Process): Component => components.get(process.component_id)!;
    const fields = [
      ...catalog.components.flatMap((component) => propertyFields(COMPONENT_PROPERTIES, component)),
      ...catalog.processes.flatMap((process) =>
        propertyFields(PROCESS_PROPERTIES, componentOf(process), process),
      ),
      ...catalog.datasets.map((dataset): Field => {
        const { id, name, type } = dataset;
        const process = processes.get(dataset.process_id)!;
        const owners = { component: componentOf(process), process, dataset };
        return { id: `d:${id}`, reference: id, name, type, kind: valueKind(type), ...owners };
      }),
    ];
    for (const field of fields) this.byId.set(field.id, field);
    this.all = fields.filter(({ process, dataset }) => dataset || !process?.calculated);
    this.aliases = new Map(Object.entries(catalog.aliases ?? {}));
    if (!catalog.loose_names) return;
    for (const name of [...catalog.datasets.map(({ id }) => id), ...this.aliases.keys()]) {
      const [key, field] = [looseName(name), this.findPlain(name)];
      this.loose.set(key, this.loose.has(key) && this.loose.get(key) !== field ? undefined : field);
    }
  }

  /** The fields as the source gave them. */
  get source(): FieldIndex {
    return this.below?.source ?? this;
  }

  /** The source's tables from which the overlay makes a table. Undefined for one that is read as it is. */
  inputsOf({ kind, id }: Resource): Resource[] | undefined {
    if (kind === "values") return this.byId.get(`d:${id}`)?.dataset?.inputs;
    return kind === "entries" ? this.byId.get(`p:${id}.result`)?.process?.inputs : undefined;
  }

  /** An exact dataset id wins over any other reading. */
  find(reference: string): Field | undefined {
    const plain = this.findPlain(reference);
    if (plain) return plain;
    const [head, tail] = splitLast(reference, ".");
    const base = this.findPlain(head);
    return base?.kind === "time" && PERIODS.includes(tail as Period)
      ? this.period(base, tail as Period)
      : undefined;
  }

  /** As `find`, but throws an error that offers the nearest reference. */
  get(reference: string): Field {
    const field = this.find(reference);
    if (field) return field;
    const hint = suggestion(reference, this.references());
    throw new MeasuresError("NOT_FOUND", `There is no field "${reference}".${hint}`, reference);
  }

  /** A built-in metric such as `spin-test.first_pass_yield`, unless a field has that reference. */
  findMetric(reference: string): Metric | undefined {
    if (this.find(reference)) return undefined;
    const [owner, metric] = splitLast(reference, ".");
    const candidates: [Record<string, string>, Field | undefined][] = [
      [METRICS.component, this.findProperty(owner, "identifier")],
      [METRICS.process, this.findProperty(owner, "result")],
      [METRICS.dataset, this.findPlain(owner)?.dataset && this.findPlain(owner)],
    ];
    for (const [names, field] of candidates) {
      if (field && Object.hasOwn(names, metric)) {
        return { reference, metric: metric as MetricName, name: names[metric], field };
      }
    }
    return undefined;
  }

  /** Splits `max-rpm:avg` into its reference and suffix. A field whose id holds a colon stays whole. */
  splitSuffix(text: string): { reference: string; suffix?: string } {
    if (this.find(text) || !text.includes(":")) return { reference: text };
    const [reference, suffix] = splitLast(text, ":");
    return { reference: reference.trim(), suffix: suffix.trim() };
  }

  /** A property of a component or process, whatever datasets shadow its reference. */
  property(ownerId: string, property: NonNullable<Field["property"]>): Field {
    return this.byId.get(`p:${ownerId}.${property}`) ?? this.get(`${ownerId}.${property}`);
  }

  period(base: Field, period: Period): Field {
    const id = `${period}:${base.id}`;
    let field = this.byId.get(id);
    if (!field) {
      const names = { id, reference: `${base.reference}.${period}`, name: PERIOD_NAMES[period] };
      field = { ...base, ...names, type: "PARAMETRIC_QUALITATIVE", kind: "text", period, base };
      this.byId.set(id, field);
    }
    return field;
  }

  fieldOf(key: MeasureKey): Field {
    const field = this.plainFieldOf(key);
    if (!key.period) return field;
    return field.kind === "time" && PERIODS.includes(key.period)
      ? this.period(field, key.period)
      : this.get(`${field.reference}.${key.period}`);
  }

  component(id: string): Component {
    const component = this.catalog.components.find((candidate) => candidate.id === id);
    if (component) return component;
    const hint = suggestion(
      id,
      this.catalog.components.map((candidate) => candidate.id),
    );
    throw new MeasuresError("NOT_FOUND", `There is no component "${id}".${hint}`, id);
  }

  /** Every reference that names a field or a built-in metric. */
  *references(): Generator<string> {
    yield* this.aliases.keys();
    for (const { reference, kind, property, component, process, dataset } of this.all) {
      yield reference;
      if (kind === "time") yield* PERIODS.map((period) => `${reference}.${period}`);
      const level = dataset
        ? "dataset"
        : property === "result"
          ? "process"
          : property === "identifier" && "component";
      if (level)
        yield* Object.keys(METRICS[level]).map((name) => `${(dataset ?? process ?? component).id}.${name}`);
    }
  }

  private findProperty(owner: string, property: string): Field | undefined {
    const reference = `${owner}.${property}`;
    return this.byId.get(`p:${reference}`) ?? this.byId.get(`p:${this.aliases.get(reference)}`);
  }

  private findPlain(reference: string): Field | undefined {
    const alias = this.aliases.get(reference);
    return (
      this.byId.get(`d:${reference}`) ??
      this.byId.get(`p:${reference}`) ??
      (alias === undefined ? undefined : (this.byId.get(`p:${alias}`) ?? this.byId.get(`d:${alias}`))) ??
      (this.loose.size ? this.loose.get(looseName(reference)) : undefined)
    );
  }

  private plainFieldOf(key: MeasureKey): Field {
    if (key.dataset_id != null) return this.get(String(key.dataset_id));
    const inProcess = key.process_id != null;
    const owner = String(inProcess ? key.process_id : key.component_id);
    const type = key.period ? "TIMESTAMP" : key.type;
    const match = Object.entries(inProcess ? PROCESS_PROPERTIES : COMPONENT_PROPERTIES).find(
      ([name, [candidate]]) => (name === "attempt" ? key.property === name : candidate === type),
    );
    if (match) return this.property(owner, match[0] as NonNullable<Field["property"]>);
    const missing = inProcess ? "dataset_id" : "process_id or dataset_id";
    throw new MeasuresError(
      "NOT_FOUND",
      `A key of type ${key.type} on "${owner}" needs a ${missing}.`,
      owner,
    );
  }
}

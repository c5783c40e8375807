// What the field list's four zones hold, and how a field moves among them.
import type { Aggregation, Attribute, Filter, Measure, ObjRef } from "../../model/execution/definition.js";
import { newAllTimeFilter, newNegativeAttributeFilter } from "../../model/execution/factories.js";
import { filteredField, isFieldFilter } from "../../model/execution/filters.js";
import { readAttribute, readMeasure } from "../../model/execution/items.js";
import type { FieldIndex } from "../../model/field-index.js";
import { isQuantity, type Field } from "../../model/field.js";
import type { Arrangement } from "./arrangement.js";

export const ZONES = ["rows", "columns", "measures", "filters"] as const;
export type Zone = (typeof ZONES)[number];
export type ZoneItem = Attribute | Measure | Filter;

/** A field from the tree, by its reference, or an item that is in a zone already. */
export type Origin = string | { zone: Zone; index: number };

/** The field or metric that an item is of. A derived measure is of none. */
export function referenceOf(fields: FieldIndex, item: ZoneItem): string | undefined {
  if ("attribute" in item) return item.attribute.displayForm.identifier;
  if (!("measure" in item)) return isFieldFilter(item) ? filteredField(fields, item).reference : undefined;
  const { definition } = item.measure;
  return "measureDefinition" in definition
    ? (definition.measureDefinition.item as ObjRef).identifier
    : undefined;
}

const localIdOf = (item: ZoneItem): string | undefined => Object.values(item)[0].localIdentifier;

/** One way to sum up a field: an aggregation of it, or without one the metric that counts its values. */
interface FieldSummary {
  /** The short form of the measure. */
  id: string;
  reference: string;
  aggregation?: Aggregation;
}

const OF_QUANTITIES: Aggregation[] = [
  "avg",
  "sum",
  "min",
  "max",
  "median",
  "stdev",
  "p05",
  "p25",
  "p75",
  "p95",
];

/** What the menu offers, the most usual first. The `count` aggregation is of distinct values. */
export function summariesOf(fields: FieldIndex, { reference, kind, dataset, period }: Field): FieldSummary[] {
  const of = (aggregation: Aggregation): FieldSummary => ({
    id: `${reference}:${aggregation}`,
    reference,
    aggregation,
  });
  const metric = `${reference}.count`;
  const counts = [
    ...(dataset && !period && fields.findMetric(metric) ? [{ id: metric, reference: metric }] : []),
    of("count"),
  ];
  if (isQuantity(kind)) return [...OF_QUANTITIES.map(of), ...counts];
  return kind === "time" ? [...counts, of("min"), of("max")] : counts;
}

/** The aggregation that is not yet among the measures, so that adding a field twice gives two measures. */
function newMeasure(fields: FieldIndex, { measures }: Arrangement, reference: string): Measure {
  const field = fields.find(reference);
  const choices = field ? summariesOf(fields, field).map(({ id }) => id) : [reference];
  return readMeasure(
    fields,
    choices.find((id) => !measures.some((one) => localIdOf(one) === id)) ?? choices[0],
  );
}

/** What the origin becomes in a zone; undefined if it cannot go there. */
export function itemFor(
  fields: FieldIndex,
  arrangement: Arrangement,
  origin: Origin,
  zone: Zone,
): ZoneItem | undefined {
  const item = typeof origin === "string" ? undefined : arrangement[origin.zone][origin.index];
  const isAxis = zone === "rows" || zone === "columns";
  if (typeof origin !== "string" && (origin.zone === zone || (isAxis && "attribute" in item!))) return item;
  const reference = item ? referenceOf(fields, item) : (origin as string);
  if (!reference) return undefined;
  if (zone === "measures") return newMeasure(fields, arrangement, reference);
  const field = fields.find(reference);
  if (!field) return undefined;
  if (isAxis) return readAttribute(fields, field.kind === "time" ? `${reference}.date` : reference);
  return field.kind === "time" ? newAllTimeFilter(reference) : newNegativeAttributeFilter(reference, []);
}

/** The zones that change when the origin is put before `index` in a zone, or without a zone is removed. */
export function moved(
  fields: FieldIndex,
  arrangement: Arrangement,
  origin: Origin,
  zone?: Zone,
  index = Infinity,
): Partial<Arrangement> {
  const item = zone && itemFor(fields, arrangement, origin, zone);
  if (zone && !item) return {};
  const leaving = typeof origin === "string" ? undefined : arrangement[origin.zone][origin.index];
  const isTwin = (other: ZoneItem, name: Zone): boolean =>
    !!item &&
    (zone === "filters"
      ? name === zone && !leaving && referenceOf(fields, other) === referenceOf(fields, item)
      : localIdOf(other) === localIdOf(item));
  const changes = ZONES.flatMap((name) => {
    const before: ZoneItem[] = arrangement[name];
    // A filter that is there already keeps its values.
    const arriving = (name === "filters" && before.find((other) => isTwin(other, name))) || item!;
    const stays = (other: ZoneItem): boolean => other !== leaving && !isTwin(other, name);
    const after =
      name === zone
        ? [...before.slice(0, index).filter(stays), arriving, ...before.slice(index).filter(stays)]
        : before.filter(stays);
    return name === zone || after.length < before.length ? [[name, after]] : [];
  });
  return Object.fromEntries(changes);
}

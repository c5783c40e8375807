// Writes a provider's view and a pivot table's arrangement as attributes, in the short forms where those say it all.

const isText = (item) => typeof item === "string";

/** References parted by commas where that reads back the same, else JSON. */
function list(items) {
  const isShort = items.every((item) => isText(item) && !/^[\s[{]|,|\s$/.test(item));
  return isShort ? items.join(", ") : JSON.stringify(items);
}

function fieldOf({ type, component_id, process_id, dataset_id, property }) {
  if (dataset_id) return dataset_id;
  const names = process_id ? { PROCESS_RESULT: "result" } : { TIMESTAMP: "created_at" };
  return `${process_id ?? component_id}.${property ?? names[type] ?? type.toLowerCase()}`;
}

function shortKey(key) {
  const { period, aggregation_operator: aggregation, formatting, time_operator } = key;
  const reference = `${fieldOf(key)}${period ? `.${period}` : ""}${aggregation ? `:${aggregation}` : ""}`;
  return formatting || time_operator ? { key: reference, formatting, time_operator } : reference;
}

function shortSort({ key, direction }) {
  const short = shortKey(key);
  return isText(short) ? `${short}:${direction}` : { key, direction };
}

/** A condition's `key` is a reference or a whole key, and its format plays no part. */
const shortCondition = ({ key, ...condition }) => ({
  key: key.time_operator ? key : shortKey({ ...key, formatting: undefined }),
  ...condition,
});

export const viewAttributes = (view) => ({
  "component-id": view.componentId,
  // Without the attribute the catalog's default keys would come back.
  keys: list(view.keys.map(shortKey)) || "[]",
  "filter-by": list(view.filterBy.map(shortCondition)),
  "sort-by": list(view.sortBy.map(shortSort)),
  "group-by": list(view.groupBy.map(shortKey)),
  filters: list(view.filters),
});

/** Totals and sorts name an item by its local identifier, which a short form sets to its own text. */
function shortAttribute(item) {
  const { localIdentifier, displayForm, alias } = item.attribute;
  return localIdentifier === displayForm.identifier && !alias ? localIdentifier : item;
}

function shortMeasure(item) {
  const { localIdentifier, definition, ...labels } = item.measure;
  const { item: field, aggregation, ...options } = definition.measureDefinition ?? {};
  const reference = [field?.identifier, aggregation].filter(Boolean).join(":");
  const isPlain = Object.keys({ ...labels, ...options }).length === 0;
  return isPlain && localIdentifier === reference ? reference : item;
}

/** A bare type stands for the totals of every measure on each of some attributes. */
function shortTotals({ rows, columns, measures, totals }) {
  let rest = totals;
  const take = (attributes) => {
    const ids = attributes.map(({ attribute }) => attribute.localIdentifier);
    return [...new Set(rest.map(({ type }) => type))].filter((type) => {
      const covered = rest.filter(
        (one) => one.type === type && !one.alias && ids.includes(one.attributeIdentifier),
      );
      const isWhole = covered.length > 0 && covered.length === ids.length * measures.length;
      if (isWhole) rest = rest.filter((one) => !covered.includes(one));
      return isWhole;
    });
  };
  const grand = take([...rows.slice(0, 1), ...columns.slice(0, 1)]);
  const inner = take([...rows.slice(1), ...columns.slice(1)]);
  return { totals: list([...grand, ...rest]), subtotals: list(inner) };
}

export const arrangementAttributes = (arrangement) => ({
  rows: list(arrangement.rows.map(shortAttribute)),
  columns: list(arrangement.columns.map(shortAttribute)),
  measures: list(arrangement.measures.map(shortMeasure)),
  filters: list(arrangement.filters),
  "sort-by": list(arrangement.sortBy),
  ...shortTotals(arrangement),
});

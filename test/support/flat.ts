// Reads a flat table and looks at it through the engine, as a view would.
import { Plant } from "../../src/engine/plant.js";
import { decodeValue, recordsOf } from "../../src/engine/records.js";
import { unitWindow } from "../../src/engine/units/window.js";
import { resolveKey } from "../../src/model/keys.js";
import { readFlat } from "../../src/source/flat/index.js";
import { contextOf, scopeOf, UTC } from "./plant.js";

export function inspectFlat(table, settings = {}) {
  const plant = new Plant(table.catalog, { ...UTC, ...settings });
  for (const { resource, table: columns } of table.tables) plant.setTable(resource, columns);
  return {
    ...table,
    plant,
    messages: table.notices.map(({ message }) => message),
    /** A field's records, with times as ISO text. */
    values(reference) {
      const field = plant.fields.get(reference);
      const { values, dictionary } = recordsOf(plant, field);
      return Array.from(values, (value) =>
        field.kind === "time" ? new Date(value).toJSON() : decodeValue(value, dictionary),
      );
    },
    verdicts: (reference) => [...recordsOf(plant, plant.fields.get(reference)).verdicts],
    /** Each row's serial number, with its members' aggregated values. */
    cells(key, componentId = table.catalog.components[0].id) {
      const request = { scope: scopeOf(componentId), sortBy: [], groupBy: [], offset: 0, limit: 1e6 };
      const { lines } = unitWindow(contextOf(plant), { ...request, keys: [resolveKey(plant.fields, key)] });
      return Object.fromEntries(
        lines.map(({ unit, cells }) => [unit.identifier, cells[0].members.map(({ value }) => value)]),
      );
    },
  };
}

export const flat = (input, options = {}, settings = {}) =>
  inspectFlat(readFlat(input, options, { ...UTC, ...settings }), settings);

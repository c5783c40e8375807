import { Plant } from "../../src/engine/plant.js";
import { readRows } from "../../src/source/read-rows.js";
import type { Fixture } from "./fixture.js";

export const UTC = { locale: "en-US", timeZone: "UTC", weekStart: 1, shifts: [] };

/** An engine with all of a fixture loaded. */
export function plantOf(fixture: Fixture, settings = {}) {
  const { catalog } = fixture;
  const plant = new Plant(catalog, { ...UTC, ...settings });
  const load = (kind, id, valueKind?) =>
    plant.setTable({ kind, id }, readRows(kind, fixture[kind]?.[id] ?? [], plant.calendar.zone, valueKind));
  for (const { id } of catalog.components) for (const kind of ["instances", "links"]) load(kind, id);
  for (const { id } of catalog.processes) load("entries", id);
  for (const { id } of catalog.datasets) load("values", id, plant.fields.get(id).kind);
  return plant;
}

export const contextOf = (plant) => ({ plant, pause: async () => {} });

export const scopeOf = (componentId, rest = {}) => ({
  componentId,
  filterBy: [],
  filters: [],
  search: [],
  drills: [],
  ...rest,
});

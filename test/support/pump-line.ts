// Plants of one component, written as a list of runs.

export const times = (count, make) => Array.from({ length: count }, (_, index) => make(index + 1));

/** A run is `{ unit, process, day, station, pass, value, usl, valuePass, note }`; `value` is of `size`. */
export function pumpLine(runs, { processes = [{ id: "test" }], limits = {} } = {}) {
  const numbered = runs.map((run, index) => ({ id: index + 1, process: "test", ...run }));
  const entryOf = ({ id, unit, day, station, pass }) => ({
    id,
    unique_identifier_id: unit,
    timestamp: day && `${day}T12:00:00Z`,
    station,
    is_pass: pass,
  });
  const valuesOf = (name) =>
    numbered
      .filter((run) => name in run)
      .map((run) => ({
        id: run.id,
        process_entry_id: run.id,
        value: run[name],
        usl: run.usl,
        is_pass: run.valuePass,
      }));
  return {
    catalog: {
      components: [{ id: "pump", name: "Pump" }],
      processes: processes.map((process) => ({ name: process.id, component_id: "pump", ...process })),
      datasets: [
        { id: "size", name: "Size", process_id: "test", type: "PARAMETRIC_QUANTITATIVE", ...limits },
        { id: "note", name: "Note", process_id: "test", type: "PARAMETRIC_QUALITATIVE" },
      ],
    },
    instances: {
      pump: [...new Set(runs.map(({ unit }) => unit))].map((id) => ({ id, identifier: `P${id}` })),
    },
    links: {},
    entries: Object.fromEntries(
      processes.map(({ id }) => [id, numbered.filter(({ process }) => process === id).map(entryOf)]),
    ),
    values: { size: valuesOf("value"), note: valuesOf("note") },
  };
}

export const readings = (values, limits = {}) =>
  pumpLine(
    values.map((value, index) => ({ unit: index + 1, value })),
    { limits },
  );

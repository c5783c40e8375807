export const minute = (minutes) => new Date(Date.UTC(2025, 0, 1) + minutes * 60_000).toISOString();

/**
 * Motors that each hold a bearing lot. One that fails gets a defect code, a bearing from the lot `spares`, a rework
 * order, a visit to the rework bench and a new torque, and then passes.
 */
export function repairedMotors(motors, spares = "SPARES") {
  const lots = [...new Set([spares, ...motors.map(({ lot }) => lot)])];
  const links = [];
  const entries = { build: [], spin: [], rework: [] };
  const values = { torque: [], code: [] };
  motors.forEach(({ lot, fails, station = "ST0", torque = 20 }, id) => {
    const at = (minutes) => minute(id * 10 + minutes);
    const link = (child, minutes, rest = {}) =>
      links.push({ unique_identifier_id: id, has_child_of_id: child, created_at: at(minutes), ...rest });
    const run = (process, minutes, rest, reading = {}) => {
      const entry = entries[process].length;
      entries[process].push({
        id: entry,
        unique_identifier_id: id,
        timestamp: at(minutes),
        is_pass: true,
        ...rest,
      });
      for (const [name, value] of Object.entries(reading))
        values[name].push({ process_entry_id: entry, value });
    };
    link(lot, 0, fails ? { removed_at: at(60) } : {});
    run("build", 1, { station: "B1" }, { torque });
    run("spin", 5, { station, is_pass: !fails }, fails && id % 7 ? { code: "E1" } : {});
    if (!fails) return;
    link(spares, 60);
    run("rework", 61, { station: "RW" });
    run("build", 62, { station: "B2" }, { torque: 25 });
    run("spin", 70, { station: "ST9" });
  });
  return {
    catalog: {
      components: [
        { id: "motor", name: "Motor", children: ["bearing"] },
        { id: "bearing", name: "Bearing lot" },
      ],
      processes: Object.keys(entries).map((id) => ({ id, name: id, component_id: "motor" })),
      datasets: [
        { id: "torque", name: "Torque", process_id: "build", type: "PARAMETRIC_QUANTITATIVE" },
        { id: "code", name: "Defect code", process_id: "spin", type: "PARAMETRIC_QUALITATIVE" },
      ],
    },
    instances: {
      motor: motors.map(({ fails }, id) => ({
        id,
        identifier: `M-${id}`,
        status: fails ? "REPAIRED" : "DONE",
        work_order: fails ? "REWORK" : `WO-${Math.floor(id / 200)}`,
      })),
      bearing: lots.map((id) => ({ id, identifier: id })),
    },
    links: { motor: links },
    entries,
    values,
  };
}

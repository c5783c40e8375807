import { Random } from "../../src/server/demo/random.js";

const START = Date.UTC(2025, 0, 1);

/**
 * 2,000 pumps, each with two seals from lots that are used up in turn, so that lots, work orders and dates all go
 * together. `chance` gives a pump's chance of failing its leak test from what went into it.
 */
export function pumpFactory(seed, chance) {
  const random = new Random(seed);
  const pick = (prefix, count) => `${prefix}-${Math.floor(random.next() * count)}`;
  const time = (minutes) => new Date(START + minutes * 60_000).toISOString();
  const lots = Array.from({ length: 24 }, (_, index) => ({
    id: `LOT-${index}`,
    supplier: `SUP-${index % 3}`,
    hardness: random.normal(70, 3, 1),
    luck: random.next(),
  }));
  const pumps = Array.from({ length: 2000 }, (_, index) => {
    const lot = () => lots[Math.floor((index / 2000) * 21 + random.next() * 3)];
    const pump = { index, id: `P-${index}`, order: `WO-${Math.floor(index / 100)}`, lots: [lot(), lot()] };
    const made = { station: pick("ST", 5), operator: pick("OP", 10), torque: random.normal(20, 2, 2) };
    return { ...pump, ...made, passes: !random.chance(chance({ ...pump, ...made })) };
  });
  const dataset = (id, process_id, type = "PARAMETRIC_QUANTITATIVE", rest = {}) => ({
    id,
    name: id,
    process_id,
    type,
    ...rest,
  });
  const entries = (units, rest) =>
    units.map((unit) => ({ id: unit.id, unique_identifier_id: unit.id, ...rest(unit) }));
  const values = (units, read) => units.map((unit) => ({ process_entry_id: unit.id, value: read(unit) }));
  return {
    catalog: {
      components: [
        { id: "pump", name: "Pump", children: ["seal"] },
        { id: "seal", name: "Seal lot" },
      ],
      processes: [
        ["build", "pump"],
        ["leak", "pump"],
        ["pack", "pump"],
        ["receive", "seal"],
      ].map(([id, component_id]) => ({ id, name: id, component_id })),
      datasets: [
        dataset("torque", "build"),
        dataset("leak-rate", "leak", undefined, { usl: 5 }),
        dataset("verdict-code", "leak", "PARAMETRIC_QUALITATIVE"),
        dataset("ambient", "leak"),
        dataset("hardness", "receive"),
        dataset("supplier", "receive", "PARAMETRIC_QUALITATIVE"),
      ],
    },
    instances: {
      pump: pumps.map(({ id, order, passes }) => ({
        id,
        identifier: id,
        work_order: order,
        status: passes ? "DONE" : "SCRAP",
      })),
      seal: lots.map(({ id }) => ({ id, identifier: id })),
    },
    links: {
      pump: pumps.flatMap((pump) =>
        pump.lots.map(({ id }) => ({ unique_identifier_id: pump.id, has_child_of_id: id })),
      ),
    },
    entries: {
      receive: entries(lots, () => ({ timestamp: time(-100) })),
      build: entries(pumps, ({ index, operator }) => ({
        timestamp: time(index * 10),
        operator,
        station: pick("B", 3),
      })),
      leak: entries(pumps, ({ index, station, passes }) => ({
        timestamp: time(index * 10 + 5),
        station,
        operator: pick("OP", 10),
        is_pass: passes,
        cycle_time: passes ? 60 : 20,
      })),
      pack: entries(pumps, ({ index, passes }) => ({
        timestamp: time(index * 10 + 8),
        station: passes ? "SHIP" : "REWORK",
      })),
    },
    values: {
      torque: values(pumps, ({ torque }) => torque),
      "leak-rate": values(pumps, ({ passes }) => (passes ? 1 : 9)),
      "verdict-code": values(pumps, ({ passes }) => (passes ? "OK" : pick("E", 3))),
      ambient: values(pumps, () => random.normal(21, 1, 1)),
      hardness: values(lots, ({ hardness }) => hardness),
      supplier: values(lots, ({ supplier }) => supplier),
    },
    pumps,
  };
}

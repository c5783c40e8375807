// A whole endpoint as plain rows, for tests in Node and in the browser.

export interface Fixture {
  catalog;
  /** Rows by component, process or dataset id. What is not listed is empty. */
  instances?: Record<string, object[]>;
  links?: Record<string, object[]>;
  entries?: Record<string, object[]>;
  values?: Record<string, object[]>;
}

/** A `fetch` that serves a fixture under any base URL. */
export function fixtureFetch(fixture: Fixture) {
  return async (url) => {
    const path = new URL(url.url ?? url, "http://localhost").pathname.split("/").map(decodeURIComponent);
    const [id, kind] = path.slice(-2);
    return Response.json(kind === "catalog" ? fixture.catalog : (fixture[kind]?.[id] ?? []));
  };
}

/**
 * Three drones, small enough to check by eye.
 * D-1 has motors M-1 (failed, then passed) and M-2. D-2 has M-3 (failed) and M-4 (never tested), and once
 * had M-5. D-10 has no motors. Lot L-1 is in M-1, M-2 and M-3.
 */
export function smallFactory(): Fixture {
  const unit = (identifier, rest = {}) => ({ id: identifier.toLowerCase(), identifier, ...rest });
  const link = (parent, child, rest = {}) => ({
    unique_identifier_id: parent,
    has_child_of_id: child,
    ...rest,
  });
  const entry = (id, unitId, time, station, is_pass) => ({
    id,
    unique_identifier_id: unitId,
    timestamp: `2025-01-${time}:00Z`,
    station,
    operator: "OP-1",
    cycle_time: 60,
    is_pass,
  });
  const value = (process_entry_id, value) => ({ process_entry_id, value });
  return {
    catalog: {
      components: [
        { id: "drone", name: "Drone", children: ["motor"] },
        { id: "motor", name: "Motor", children: ["bearing"] },
        { id: "bearing", name: "Bearing lot" },
      ],
      processes: [
        { id: "spin-test", name: "Spin test", component_id: "motor" },
        { id: "assembly", name: "Assembly", component_id: "drone" },
      ],
      datasets: [
        {
          id: "max-rpm",
          name: "Max RPM",
          process_id: "spin-test",
          type: "PARAMETRIC_QUANTITATIVE",
          unit: "rpm",
          lsl: 9000,
          usl: 11000,
        },
        { id: "weight", name: "Weight", process_id: "assembly", type: "PARAMETRIC_QUANTITATIVE", unit: "g" },
      ],
    },
    instances: {
      drone: [
        unit("D-1", { status: "COMPLETE", work_order: "WO-1" }),
        unit("D-10", { status: "WIP", work_order: "WO-2" }),
        unit("D-2", { status: "COMPLETE", work_order: "WO-2" }),
      ],
      motor: ["M-1", "M-2", "M-3", "M-4", "M-5"].map((identifier) => unit(identifier)),
      bearing: [unit("L-1")],
    },
    links: {
      drone: [
        link("d-1", "m-1"),
        link("d-1", "m-2"),
        link("d-2", "m-3"),
        link("d-2", "m-4"),
        link("d-2", "m-5", { is_active: false, removed_at: "2025-01-07T09:00:00Z" }),
      ],
      motor: [link("m-1", "l-1"), link("m-2", "l-1"), link("m-3", "l-1")],
    },
    entries: {
      "spin-test": [
        entry("s1", "m-1", "02T08:00", "ST-1", false),
        entry("s2", "m-1", "02T10:00", "ST-2", true),
        entry("s3", "m-2", "03T08:00", "ST-1", true),
        entry("s4", "m-3", "06T08:00", "ST-2", false),
        entry("s5", "m-5", "06T09:00", "ST-1", false),
      ],
      assembly: [entry("a1", "d-1", "04T10:00", "AS-1", true), entry("a2", "d-2", "08T08:00", "AS-1", true)],
    },
    values: {
      "max-rpm": [
        value("s1", 8500),
        value("s2", 9800),
        value("s3", 10200),
        value("s4", 11500),
        value("s5", 7000),
      ],
      weight: [value("a1", 912.5), value("a2", 905.25)],
    },
  };
}

// A plant's own tables, with the column types that a test chooses, and the rows that they should be served as.
import { openDatabase } from "../../src/server/index.js";

const PLAIN_TYPES = {
  DuckDB: { text: "VARCHAR", id: "BIGINT", number: "DOUBLE", flag: "BOOLEAN", time: "TIMESTAMPTZ" },
  PostgreSQL: { text: "text", id: "bigint", number: "float8", flag: "boolean", time: "timestamptz" },
  ClickHouse: {
    text: "Nullable(String)",
    id: "Int64",
    number: "Nullable(Float64)",
    flag: "Nullable(Bool)",
    time: "Nullable(DateTime64(3, 'UTC'))",
  },
};

/** The first is still January in Berlin, and the second is February there. */
export const TIMES = [
  "2025-01-31T22:30:00",
  "2025-01-31T23:30:00",
  "2025-07-01T10:00:00",
  "2025-07-01T11:00:00",
].map((time) => `${time}.000Z`);

/** Each column's plain type and values. */
const COLUMNS = {
  "components.id": ["text", ["pump", "seal"]],
  "components.name": ["text", ["Pump", "Seal"]],
  "components.children": ["text", ['["seal"]', '["seal"]']],
  "processes.id": ["text", ["leak"]],
  "processes.name": ["text", ["Leak test"]],
  "processes.component_id": ["text", ["pump"]],
  "datasets.id": ["text", ["rate"]],
  "datasets.name": ["text", ["Rate"]],
  "datasets.process_id": ["text", ["leak"]],
  "datasets.type": ["text", ["PARAMETRIC_QUANTITATIVE"]],
  "datasets.usl": ["number", [0.3]],
  "units.component_id": ["text", ["pump", "pump", "pump", "seal"]],
  "units.id": ["id", [1, 2, 3, 4]],
  "units.identifier": ["text", ["P-1", "P-22", "P-333", "S-1"]],
  "links.component_id": ["text", ["pump"]],
  "links.id": ["id", [1]],
  "links.parent_id": ["id", [2]],
  "links.child_id": ["id", [4]],
  "links.is_active": ["flag", [true]],
  "entries.process_id": ["text", ["leak", "leak", "leak", "leak"]],
  "entries.id": ["id", [1, 2, 3, 4]],
  "entries.unit_id": ["id", [1, 2, 2, 3]],
  "entries.recorded_at": ["time", TIMES],
  "entries.station": ["text", ["A", "RIG2", "A", "RIG2"]],
  "entries.cycle_time": ["number", [90.5, 60, 0.25, 3700]],
  "entries.is_pass": ["flag", [true, false, true, true]],
  "values.dataset_id": ["text", ["rate", "rate", "rate", "rate"]],
  "values.id": ["id", [1, 2, 3, 4]],
  "values.entry_id": ["id", [1, 2, 3, 4]],
  "values.number_value": ["number", [0.3, 0.7, 0.1, 0.29]],
};

export const plainValues = (column) => COLUMNS[column][1];

/** Gives every id a type. `of` turns 1 to 4 into the ids to store, which must keep that order. */
export const idsAs = (type, of) =>
  Object.fromEntries(
    Object.entries(COLUMNS)
      .filter(([, [kind]]) => kind === "id")
      .map(([column, [, ids]]) => [column, { type, served: ids.map(of) }]),
  );

function rowsOf(table, columns, member) {
  const own = Object.entries(columns).filter(([column]) => column.startsWith(`${table}.`));
  return own[0][1][member].map((_, row) =>
    Object.fromEntries(own.map(([column, given]) => [column.split(".")[1], given[member][row]])),
  );
}

function fixtureOf(columns) {
  const served = (table, owner, names = {}) => {
    const byOwner = {};
    for (const { [owner]: id, version: _version, ...row } of rowsOf(table, columns, "served")) {
      const cells = Object.entries(row).map(([name, cell]) => [names[name] ?? name, cell]);
      (byOwner[id] ??= []).push(
        Object.fromEntries(cells.filter(([name, cell]) => cell !== null || name === "value")),
      );
    }
    return byOwner;
  };
  return {
    catalog: {
      components: [
        { id: "pump", name: "Pump", children: ["seal"] },
        // Seals may hold seals, so that the walk to them is a recursive query.
        { id: "seal", name: "Seal", children: ["seal"] },
      ],
      processes: rowsOf("processes", columns, "served"),
      datasets: rowsOf("datasets", columns, "served"),
    },
    instances: served("units", "component_id"),
    links: served("links", "component_id", {
      parent_id: "unique_identifier_id",
      child_id: "has_child_of_id",
    }),
    entries: served("entries", "process_id", { unit_id: "unique_identifier_id", recorded_at: "timestamp" }),
    values: served("values", "dataset_id", {
      entry_id: "process_entry_id",
      number_value: "value",
      time_value: "value",
    }),
  };
}

/**
 * `changes` gives columns a `type`, the values to be `stored` and the values that should be `served`. Either list
 * defaults to the other, and both to the plain values. `zone` is that of the database's sessions.
 */
export async function ownPlant(engine, changes = {}, { zone = "UTC", before = "" } = {}) {
  const made = await engine.create();
  const columns = {};
  for (const column of new Set([...Object.keys(COLUMNS), ...Object.keys(changes)])) {
    if (changes[column] === null) continue;
    const [kind, plain] = COLUMNS[column] ?? [];
    const { type = PLAIN_TYPES[engine.name][kind], served = plain, stored = served } = changes[column] ?? {};
    columns[column] = { type, stored, served: served ?? stored };
  }
  const isClickHouse = engine.name === "ClickHouse";
  const statements = before ? [before] : [];
  if (engine.name === "DuckDB") statements.push(`SET GLOBAL TimeZone = '${zone}'`);
  if (engine.name === "PostgreSQL")
    statements.push(`ALTER DATABASE ${made.url.split("/").at(-1)} SET timezone = '${zone}'`);
  for (const table of new Set(Object.keys(columns).map((column) => column.split(".")[0]))) {
    const rows = rowsOf(table, columns, "stored");
    const typeOf = (name) => columns[`${table}.${name}`].type;
    const literal = ([name, cell]) =>
      cell === null ? "NULL" : isClickHouse ? `CAST('${cell}' AS ${typeOf(name)})` : `'${cell}'`;
    const list = Object.keys(rows[0]).map((name) => `${name} ${typeOf(name)}`);
    const settings = "SETTINGS cast_string_to_date_time_mode = 'best_effort', precise_float_parsing = 1";
    statements.push(
      `CREATE TABLE measures_${table} (${list}) ${isClickHouse ? "ENGINE = Memory" : ""}`,
      `INSERT INTO measures_${table} ${isClickHouse ? settings : ""} VALUES ${rows.map((row) => `(${Object.entries(row).map(literal)})`)}`,
    );
  }
  await made.run(statements.join(";\n"));
  return { ...made, fixture: fixtureOf(columns) };
}

/** Opens a database for the length of a test. */
export async function openFor(t, url) {
  const database = await openDatabase(url);
  t.after(() => database.close());
  return database;
}

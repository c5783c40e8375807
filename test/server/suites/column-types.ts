// The types that real schemas have are read exactly, or refused at the start.
import assert from "node:assert/strict";
import { describe, test } from "node:test";
import { resourcePath } from "../../../src/model/tables.js";
import { serve } from "../../../src/server/index.js";
import { run } from "../../support/execute.js";
import { idsAs, ownPlant, plainValues, TIMES } from "../../support/own-plant.js";
import { plantOf, UTC } from "../../support/plant.js";
import { assertClose, post, readPages } from "../../support/server.js";

const BERLIN = "Europe/Berlin";
const only = (field, names) => ({
  positiveAttributeFilter: { displayForm: { identifier: field }, in: { values: names } },
});
const MEASURES = ["rate:sum", "rate:max", "rate.fail_rate", "leak.first_pass_yield", "leak.cycle_time:avg"];
const DEFINITIONS = [
  ...[
    "pump.identifier",
    "seal.identifier",
    "leak.station",
    "leak.timestamp.month",
    "leak.timestamp.date",
  ].map((attribute) => ({ attributes: [attribute], measures: MEASURES })),
  { attributes: ["pump.identifier"], measures: MEASURES, filters: [only("leak.station", ["A"])] },
];

async function serving(t, database) {
  const logger = { level: "error", stream: { write: (line) => t.diagnostic(JSON.parse(line).err?.message) } };
  const server = await serve({ database, port: 0, limits: { pageRows: 2 }, logger });
  t.after(() => server.close());
  return `${server.url}/api`;
}

/** Whole and in a slice, the rows are the fixture's, and the database computes what the browser does from those. */
export async function assertServed(t, { database, fixture }, definitions = DEFINITIONS) {
  const api = await serving(t, database);
  assert.deepEqual(await (await fetch(`${api}/health`)).json(), { status: "ok" });
  assert.deepEqual(await (await fetch(`${api}/catalog`)).json(), fixture.catalog);
  const { slice } = await post(`${api}/slices`, { scope: { search: ["p-1", "s-1", "p-333"] } });
  for (const kind of ["instances", "links", "entries", "values"]) {
    for (const [id, rows] of Object.entries(fixture[kind])) {
      for (const query of ["", `?slice=${slice}`]) {
        const pages = await readPages(`${api}/${resourcePath({ kind, id })}${query}`);
        assert.deepEqual(
          pages.flatMap(({ items }) => items),
          rows,
        );
      }
    }
  }
  const settings = { ...UTC, timeZone: BERLIN };
  const plant = plantOf(fixture, settings);
  for (const definition of definitions) {
    const { data, headerItems } = await post(`${api}/executions`, { definition, settings });
    const expected = run(plant, definition);
    assert.ok(expected.data.length > 0);
    assertClose({ data, headerItems }, { data: expected.data, headerItems: expected.headerItems });
  }
}

const typed = (type, ...columns) => Object.fromEntries(columns.map((column) => [column, { type }]));
const numbersAs = (type) => typed(type, "values.number_value", "datasets.usl", "entries.cycle_time");
const textsAs = (type) =>
  typed(type, "entries.station", "units.identifier", "entries.process_id", "processes.id");
const verdictsAs = (type, pass, fail) => ({
  "entries.is_pass": { type, stored: [pass, fail, pass, null], served: [true, false, true, null] },
});
const WALL_TIMES = TIMES.map((time) => time.slice(0, 19).replace("T", " "));
const timesAs = (type, stored = TIMES, served = TIMES) => ({
  "entries.recorded_at": { type, stored, served },
});
const DAYS = ["2025-01-31", "2025-02-01", "2025-07-01", "2025-07-02"];
const midnights = DAYS.map((day) => `${day}T00:00:00.000Z`);
const calendarDates = (type, flag) => ({
  "datasets.type": { served: ["DATETIME"] },
  "datasets.usl": null,
  "datasets.date_only": { type: flag, served: [true] },
  "values.number_value": null,
  "values.time_value": { type, served: DAYS },
});
const BY_DATE = [{ attributes: ["rate.month"], measures: ["pump.count"] }];
/** Neighbours that a double cannot tell apart. */
const huge = (id) => `1844674407370955161${id}`;
/** On both sides of 2^53, and with a change in the number of digits. */
const spread = (id) => [7, "9007199254740993", "10000000000000000001", "10000000000000000002"][id - 1];
const uuid = (id) => `${id}0000000-0000-4000-8000-00000000000${id}`;
const NOT_FINITE = {
  "values.number_value": { stored: [0.3, "NaN", "Infinity", 0.29], served: [0.3, null, null, 0.29] },
};
const LONG_DECIMALS = [0.3, 0.30000000000000004, 0.1234567890123456, 1234.5678901234567];
const longDecimals = (type) => ({
  ...numbersAs(type),
  "values.number_value": { type, served: LONG_DECIMALS },
});
const textReferences = (type) => ({
  "entries.unit_id": { type },
  "values.entry_id": { type },
});

/** Cases by name: the changed columns, and options. Those that touch different columns share a database. */
const STANDARD = {
  "real, smallint verdicts, numeric(20) ids and char(n)": [
    {
      ...numbersAs("real"),
      ...verdictsAs("smallint", 1, 0),
      ...idsAs("numeric(20)", huge),
      ...textsAs("char(6)"),
    },
  ],
  "long decimals, P and F, uuid ids and an interval": [
    {
      ...longDecimals("numeric(38, 20)"),
      ...verdictsAs("char(1)", "P", "F"),
      ...idsAs("uuid", uuid),
      "entries.cycle_time": {
        type: "interval",
        stored: ["00:01:30.5", "1 minute", "00:00:00.25", "01:01:40"],
      },
    },
  ],
  "enumerations, short decimals, ids of any size and timestamps in a database that runs in UTC": [
    {
      ...numbersAs("numeric(8, 3)"),
      ...verdictsAs("verdict", "OK", "NOK"),
      ...typed("rig", "entries.station"),
      ...idsAs("numeric(24, 2)", spread),
      ...timesAs("timestamp", WALL_TIMES),
    },
    { before: "CREATE TYPE verdict AS ENUM ('OK', 'NOK'); CREATE TYPE rig AS ENUM ('RIG2', 'A')" },
  ],
  "numbers and references as text, true as -1, and a time of change as the version": [
    {
      ...numbersAs("text"),
      ...verdictsAs("integer", -1, 0),
      ...textReferences("text"),
      "entries.version": { type: "timestamptz", served: TIMES },
      "links.is_active": { type: "smallint", stored: [2] },
    },
    { zone: BERLIN },
  ],
  "NaN as no value, a date as the day's start in the database's zone, and nulls of any type": [
    {
      ...NOT_FINITE,
      ...timesAs(
        "date",
        DAYS,
        ["2025-01-30T23", "2025-01-31T23", "2025-06-30T22", "2025-07-01T22"].map(
          (hour) => `${hour}:00:00.000Z`,
        ),
      ),
      "links.removed_at": { type: "timestamp", served: [null] },
      "links.created_at": { type: "text", served: [null] },
    },
    { zone: BERLIN },
  ],
  "calendar dates as dates": [calendarDates("date", "boolean"), { zone: "America/Chicago" }, BY_DATE],
  "calendar dates as timestamps": [calendarDates("timestamp", "boolean"), { zone: BERLIN }, BY_DATE],
};

const READ = {
  DuckDB: {
    ...STANDARD,
    "UBIGINT ids and nanoseconds": [{ ...idsAs("UBIGINT", spread), ...timesAs("TIMESTAMP_NS", WALL_TIMES) }],
  },
  PostgreSQL: {
    ...STANDARD,
    "domains, jsonb, numeric without a size and uuids that are referred to as text": [
      {
        ...numbersAs("reading"),
        ...typed("jsonb", "components.children"),
        ...idsAs("numeric", huge),
        "entries.id": { type: "uuid", served: [1, 2, 3, 4].map(uuid) },
        "values.entry_id": { type: "varchar(36)", served: [1, 2, 3, 4].map(uuid) },
      },
      { before: "CREATE DOMAIN single AS real; CREATE DOMAIN reading AS single" },
    ],
  },
  ClickHouse: {
    "Float32, UInt8 verdicts, UInt64 ids, FixedString and DateTime": [
      {
        ...numbersAs("Float32"),
        ...verdictsAs("Nullable(UInt8)", 1, 0),
        ...idsAs("UInt64", spread),
        ...textsAs("FixedString(6)"),
        ...timesAs("DateTime('Asia/Tokyo')"),
      },
    ],
    "long decimals, enumerations, UUID ids and nanoseconds": [
      {
        ...longDecimals("Decimal(38, 20)"),
        ...verdictsAs("Nullable(Enum8('P' = 0, 'F' = 1))", "P", "F"),
        ...idsAs("UUID", uuid),
        ...typed("Enum8('RIG2' = 1, 'A' = 2)", "entries.station"),
        ...timesAs("DateTime64(9, 'Europe/Berlin')"),
      },
    ],
    "LowCardinality, short decimals, decimal ids and a Date": [
      {
        ...numbersAs("Nullable(Decimal(8, 3))"),
        ...verdictsAs("LowCardinality(Nullable(String))", "Pass", "FAIL"),
        ...textsAs("LowCardinality(FixedString(8))"),
        ...idsAs("Decimal(20, 0)", huge),
        ...timesAs("Date", DAYS, midnights),
      },
    ],
    "NaN, signed and unsigned ids together, and seconds since 1970": [
      {
        ...NOT_FINITE,
        ...typed("UInt64", "units.id", "values.entry_id"),
        ...typed("Bool", "entries.is_pass"),
        ...timesAs(
          "UInt32",
          TIMES.map((time) => Date.parse(time) / 1000),
        ),
      },
    ],
    "numbers, references and times as text": [
      { ...numbersAs("String"), ...textReferences("String"), ...timesAs("String", WALL_TIMES) },
    ],
    "calendar dates": [calendarDates("Date32", "Bool"), {}, BY_DATE],
  },
};

const stored = (column, type, last) => ({
  [column]: { type, stored: [...plainValues(column).slice(0, -1), last] },
});

/** The changed columns, and what the refusal says of each. */
function refusals(name) {
  const [text, small, big, float] =
    name === "ClickHouse" ? ["String", "Int16", "Int64", "Float32"] : ["text", "smallint", "bigint", "real"];
  return [
    [
      { "entries.is_pass": { type: small, stored: [1, 0, 1, 2] } },
      /entries\.is_pass .*neither a pass nor a fail.*CASE WHEN is_pass = 1/,
    ],
    [
      { "values.is_pass": { type: text, served: ["P", "F", "P", "ABORT"] } },
      /values\.is_pass .*CASE WHEN is_pass = 'P'/,
    ],
    [
      stored("values.number_value", text, "0,29"),
      /values\.number_value .*not a number.*CAST\(number_value AS/,
    ],
    [stored("values.id", float, 16777217), /values\.id .*not an exact whole number/],
    [stored("entries.unit_id", text, "P-333"), /entries\.unit_id .*not a whole number/],
    [
      { "units.created_at": { type: big, served: TIMES.map((time) => Date.parse(time)) } },
      /units\.created_at .*not a time.*(to_timestamp|fromUnixTimestamp64Milli)\(created_at\) AS created_at/,
    ],
    ...(name === "ClickHouse"
      ? [
          [
            stored("entries.station", "FixedString(4)", "\\xFF\\xFE"),
            /entries\.station .*hex\(station\) AS station/,
          ],
        ]
      : [
          [
            timesAs("timestamp", WALL_TIMES),
            /entries\.recorded_at .*no time zone.*recorded_at AT TIME ZONE 'Europe\/Berlin' AS recorded_at/,
          ],
          [
            { "values.usl": { type: "interval", served: ["1 s", "1 s", "1 s", "1 s"] } },
            /values\.usl .*date_part\('epoch', usl\) AS usl/,
          ],
        ]),
  ];
}

export function columnTypeSuite(engineOf, _share, name) {
  describe("a plant's own column types", () => {
    for (const [title, [changes, options, definitions]] of Object.entries(READ[name]))
      test(title, async (t) => assertServed(t, await ownPlant(engineOf(), changes, options), definitions));

    test("what cannot be read is refused at the start, each column by name and with its mend", async (t) => {
      const cases = refusals(name);
      const changes = Object.assign({}, ...cases.map(([change]) => change));
      const { database } = await ownPlant(engineOf(), changes, { zone: BERLIN });
      const { message } = await serving(t, database).catch((error) => error);
      for (const [, pattern] of cases) assert.match(message, pattern);
      assert.equal(message.split("\n").length, cases.length);
    });

    test("an unreadable value that arrives later fails its requests and the health check, until it is gone", async (t) => {
      const isClickHouse = name === "ClickHouse";
      const plant = await ownPlant(
        engineOf(),
        verdictsAs(isClickHouse ? "Nullable(Int16)" : "smallint", 1, 0),
      );
      const api = await serving(t, plant.database);
      await plant.run(
        "INSERT INTO measures_entries (process_id, id, unit_id, is_pass) VALUES ('leak', 5, 1, 9)",
      );
      const refusal = { code: "BAD_DATA", message: /measures_entries\.is_pass .*neither/ };
      await assert.rejects(readPages(`${api}/processes/leak/entries`), refusal);
      await assert.rejects(
        post(`${api}/executions`, { definition: { measures: ["leak.failures"] } }),
        refusal,
      );
      const health = await fetch(`${api}/health`);
      assert.equal(health.status, 500);
      assert.doesNotMatch(await health.text(), /measures_/);
      await plant.run(
        `${isClickHouse ? "ALTER TABLE measures_entries DELETE" : "DELETE FROM measures_entries"} WHERE id = 5`,
      );
      assert.equal((await fetch(`${api}/health`)).status, 200);
      await plant.run("DROP TABLE measures_values");
      assert.equal((await fetch(`${api}/health`)).status, 500);
    });

    if (name === "ClickHouse") return;

    test("local times are read rightly through the cast that the refusal names", async (t) => {
      const local = ["2025-01-31 23:30", "2025-02-01 00:30", "2025-07-01 12:00", "2025-07-01 13:00"];
      const plant = await ownPlant(engineOf(), timesAs("timestamp", local), { zone: BERLIN });
      const { message } = await serving(t, plant.database).catch((error) => error);
      const [, cast] = /write: (.*?) if they are local/.exec(message);
      await plant.run(`ALTER TABLE measures_entries RENAME TO tests;
        CREATE VIEW measures_entries AS SELECT process_id, id, unit_id, station, cycle_time, is_pass, ${cast} FROM tests`);
      await assertServed(t, plant);
    });

    test("one column of text may hold the values of all datasets", async (t) => {
      const plant = await ownPlant(engineOf(), numbersAs("text"));
      await plant.run("INSERT INTO measures_values VALUES ('remark', 5, 1, 'looks wet')");
      await assertServed(t, plant);
    });
  });
}

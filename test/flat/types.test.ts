import fc from "fast-check";
import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { flat } from "../support/flat.js";

const column = (values, options?, settings?) =>
  flat(
    values.map((x) => ({ x })),
    options,
    settings,
  );
const typeOf = (values) => column(values).catalog.datasets[0].type;
const asTime = { fields: { timestamp: "x" } };

describe("numbers", () => {
  it("takes the type from the whole column", () => {
    assert.deepEqual(
      column([...Array(5000).fill("1"), "A7"])
        .values("x")
        .slice(-2),
      ["1", "A7"],
    );
    assert.deepEqual(column(["12", "007"]).values("x"), ["12", "007"]);
    assert.deepEqual(column(["1", "12345678901234567"]).values("x"), ["1", "12345678901234567"]);
    assert.deepEqual(column(["1.2.10", "1.3.11"]).values("x"), ["1.2.10", "1.3.11"]);
    assert.deepEqual(flat("Serial No.,v\n1001,2").values("Serial No."), ["1001"]);
    assert.equal(typeOf([true, false, null]), "CHECKBOX");
    assert.equal(typeOf(["Pass", "FAIL"]), "PASSFAIL");
    assert.equal(typeOf(["0x10", "0x1F"]), "PARAMETRIC_QUALITATIVE");
  });

  it("counts and reports the words in a number column", () => {
    const table = column(["1.5", "n/a", "overload", "2", "", "<0.01", "3", "n/a"]);
    assert.deepEqual(table.values("x"), [1.5, null, null, 2, null, null, 3, null]);
    assert.deepEqual(table.messages, [
      'Column "x": 4 of 7 values are not a number and left blank ("n/a", "overload", "<0.01").',
    ]);
  });

  it("does not guess at 1,234", () => {
    const table = column(["1,234", "950"]);
    assert.deepEqual(table.values("x"), ["1,234", "950"]);
    assert.match(table.messages[0], /Column "x": "1,234" could be 1234 or 1.234. Set decimal-mark/);
    assert.deepEqual(column(["1,234"], { decimalMark: "," }).values("x"), [1.234]);
    assert.deepEqual(column(["1,234"], { columns: { x: { decimal_mark: "." } } }).values("x"), [1234]);
    assert.throws(() => column(["1,234"], { columns: { x: { usl: 5 } } }), /decimal-mark/);
    assert.match(column(["1.5", "2,5", "1,234"]).messages[0], /both "1.5" and "2,5"/);
    assert.match(flat("a;x\nq;1.234").messages[0], /"1.234" could be 1.234 or 1234/);
  });

  it("lets the column, then the other columns, settle the decimal mark", () => {
    assert.deepEqual(column(["1,234", "0,5"]).values("x"), [1.234, 0.5]);
    assert.deepEqual(column(["1,234", "1,234,567"]).values("x"), [1234, 1234567]);
    assert.deepEqual(flat("x;y\n1.234;0,5").values("x"), [1234]);
    assert.deepEqual(flat("x;y\n1,234;0.5").values("x"), [1234]);
    assert.deepEqual(flat([{ x: 1.234, y: "0,5" }]).values("x"), [1.234]);
  });

  it("reads what any locale writes, or says that it cannot tell", () => {
    const numbers = fc.array(
      fc
        .tuple(fc.integer({ min: -1e8, max: 1e8 }), fc.nat(4))
        .map(([digits, places]) => Number(`${digits}e-${places}`)),
      { minLength: 1, maxLength: 4 },
    );
    fc.assert(
      fc.property(
        numbers,
        fc.constantFrom("en-US", "de-DE", "fr-FR", "de-CH", "sv-SE", "en-IN"),
        (values, locale) => {
          const table = flat(
            `id;x\n${values.map((value) => `a;${value.toLocaleString(locale, { maximumFractionDigits: 4 })}`).join("\n")}`,
          );
          if (table.messages.length) assert.match(table.messages[0], /decimal-mark/);
          else assert.deepEqual(table.values("x"), values);
        },
      ),
      { seed: 2, numRuns: 400 },
    );
  });

  it("takes a unit from the values, and never mixes two", () => {
    const table = column(["1.5 mm", "2 mm"]);
    assert.deepEqual([table.values("x"), table.catalog.datasets[0].unit], [[1.5, 2], "mm"]);
    assert.match(column(["1.5 mm", "2 cm"]).messages[0], /mixes the units mm and cm/);
  });

  it("reads cycle times as seconds", () => {
    const seconds = (values, unit?) =>
      column(values, { fields: { cycle_time: "x" }, columns: { x: { unit } } }).values("x");
    assert.deepEqual(seconds([90, "0:01:30", "PT1M30S", "1.5 min", "1:30"]), [90, 90, 90, 90, null]);
    assert.deepEqual(seconds([1500], "ms"), [1.5]);
    assert.deepEqual(seconds(["006:19"], "h"), [22_740]);
  });
});

describe("times", () => {
  const SPELLINGS = [
    "2025-01-31T13:05:09Z",
    "2025-01-31 14:05:09",
    "2025-01-31T08:05:09.000-05:00",
    "2025/01/31 14:05:09.000",
    "31.01.2025 14:05:09",
    "31.1.25, 14:05:09",
    "31/01/2025 14:05:09",
    "31-01-2025 14:05:09",
    "1/31/2025 2:05:09 PM",
    "1/31/25 2:05:09\u202fpm",
    "31-Jan-2025 14:05:09",
    "January 31st, 2025 at 2:05:09 p.m.",
    "Fri, 31 Jan 2025 13:05:09 GMT",
    "31. Januar 2025 14:05:09",
    "Fri Jan 31 2025 22:05:09 GMT+0900 (Japan Standard Time)",
    "2025-01-31 13:05:09 UTC",
    "20250131T140509",
    "20250131140509",
    "/Date(1738328709000)/",
    "/Date(1738328709000+0100)/",
    1738328709,
    "1738328709000",
    "1738328709000000000",
    45688.58690972222,
  ];
  for (const spelling of SPELLINGS) {
    it(`reads ${spelling}`, () =>
      assert.deepEqual(column([spelling], asTime, { timeZone: "Europe/Berlin" }).values("x"), [
        "2025-01-31T13:05:09.000Z",
      ]));
  }

  it("reads noon and midnight", () => {
    assert.deepEqual(column(["1/31/2025 12:00 AM", "1/31/2025 12:00 PM"]).values("x"), [
      "2025-01-31T00:00:00.000Z",
      "2025-01-31T12:00:00.000Z",
    ]);
  });

  it("does not guess at day and month", () => {
    const message = /Column "x": in "01\/02\/2025" it is unclear.*date-order/;
    assert.throws(() => column(["01/02/2025"], asTime), message);
    assert.match(column(["01/02/2025"]).messages[0], message);
    assert.throws(() => column(["13/02/2025", "02/13/2025"], asTime), /different orders/);
    const days = (table) => table.values("x").map((time) => time.slice(0, 10));
    assert.deepEqual(days(column(["01/02/2025"], { dateOrder: "MDY" })), ["2025-01-02"]);
    assert.deepEqual(days(column(["01/02/2025", "13/02/2025"])), ["2025-02-01", "2025-02-13"]);
    assert.deepEqual(days(flat("x,y\n01/02/2025,02/13/2025")), ["2025-01-02"]);
    assert.deepEqual(days(column(["25/02/01"], { dateOrder: "ymd" })), ["2025-02-01"]);
  });

  it("keeps a calendar date on its day, and joins a date with a time", () => {
    const table = column(["2025-01-02"], {}, { timeZone: "America/New_York" });
    assert.deepEqual(
      [table.values("x"), table.catalog.datasets[0].date_only],
      [["2025-01-02T05:00:00.000Z"], true],
    );
    assert.deepEqual(
      flat("d,t\n31.01.2025,14:05", { fields: { timestamp: ["d", "t"] } }).values("record.timestamp"),
      ["2025-01-31T14:05:00.000Z"],
    );
  });

  it("takes a number for a time only under a heading that says so", () => {
    const types = flat(
      "start_time,Ship date,Speed,Cycle time ns\n1738328709,45688,1738328709,1738328709",
    ).catalog.datasets.map(({ type }) => type);
    assert.deepEqual(types, ["DATETIME", "DATETIME", "PARAMETRIC_QUANTITATIVE", "PARAMETRIC_QUANTITATIVE"]);
  });

  it("reports what is no time", () => {
    const table = column(["24:00.0", "2025-02-30", "2025-02-28"], asTime);
    assert.deepEqual(table.values("x"), [null, null, "2025-02-28T00:00:00.000Z"]);
    assert.match(table.messages[0], /2 of 3 values are not a date or time/);
  });
});

describe("results", () => {
  const fields = { result: "x" };

  it("leaves an unknown word blank, and says so", () => {
    const table = column(["ok", "aborted", "NG", 1, false], { fields });
    assert.deepEqual(table.values("x"), [1, null, 0, 1, 0]);
    assert.match(table.messages[0], /1 of 5 values is not a pass or a fail.*"aborted"/);
  });

  it("asks which codes pass", () => {
    assert.throws(() => column([-1, 1], { fields }), /unclear which numbers pass/);
    assert.deepEqual(column([-1, 1], { fields, columns: { x: { pass: [-1] } } }).values("x"), [1, 0]);
  });
});

import assert from "node:assert/strict";
import { describe, it } from "node:test";
import fc from "fast-check";
import { decimalOfFloat32 } from "../../src/model/float32.js";
import { formatOf } from "../../src/source/formats/index.js";
import { parquetOf } from "./parquet.js";
import {
  aqdef,
  GAUGE,
  mir,
  mrr,
  openHtfRecord,
  pir,
  prr,
  ptr,
  readSample,
  stdf,
  testStandFile,
  testStandReport,
  WAFER,
} from "./samples.js";

const NONE = undefined;

describe("STDF", () => {
  for (const [order, isLittleEndian] of [
    ["little", true],
    ["big", false],
  ]) {
    it(`gives each site its own results, and a retest its die, in ${order}-endian order`, async () => {
      const { cells, verdicts, specifications, fields, notices } = await readSample(
        stdf(WAFER, isLittleEndian),
      );
      assert.deepEqual(cells[fields.identifier], ["L7/03/2/-1", "L7/03/1/-1", "L7/03/2/-1"]);
      assert.deepEqual(cells[fields.result], [0, 1, 1]);
      assert.deepEqual(cells[fields.station], ["tester1", "tester1", "tester1"]);
      assert.equal(cells[fields.timestamp][0], Date.UTC(2025, 2, 14, 8));
      assert.equal(cells[fields.cycle_time][0], 1.5);
      assert.deepEqual(cells.Site, ["2", "1", "1"]);
      assert.deepEqual(cells["Hard bin"], ["5", "1", "1"]);
      assert.deepEqual(cells["Hard bin name"], ["Leakage", null, null]);
      assert.deepEqual(cells["10 Vref high"], [0.35, 0.3, 0.32]);
      assert.deepEqual(specifications["10 Vref high"], [0.1, [0.3, 0.3, 0.4], "V"]);
      assert.deepEqual(cells["20 Duty"], [95.5, NaN, NaN]);
      assert.deepEqual(verdicts["20 Duty"], [1, -1, 0]);
      assert.deepEqual(specifications["20 Duty"], [90, NONE, "%"]);
      assert.deepEqual(cells["30 Leak [ch8]"], [1.5, 0.6, NaN]);
      assert.deepEqual(verdicts["30 Leak [ch8]"], [0, 1, -1]);
      assert.deepEqual(verdicts["30 Leak [VDD]"], [1, 1, -1]);
      assert.deepEqual(cells["40 Scan"], [0, 1, NaN]);
      assert.equal(notices, "Results that the tester marked as not valid are blank: 1.");
    });
  }

  it("keeps a serial number, and does not take a handler's count for one", async () => {
    const lot = (name) => stdf([mir(name), prr(1, { id: "1" }), prr(1, { id: "SN1" }), mrr]);
    const [first, second] = await Promise.all(["A", "B"].map((name) => readSample(lot(name))));
    assert.notEqual(first.cells.Device[0], second.cells.Device[0]);
    assert.equal(first.cells.Device[1], "SN1");
  });

  it("keeps both values of a test that a run repeats", async () => {
    const file = stdf([mir("A"), pir(1), ptr(1, 5, 1), ptr(1, 5, 2), prr(1, {}), mrr]);
    const { cells, notices } = await readSample(file);
    assert.deepEqual([cells["Test 5"], cells["Test 5 #2"]], [[1], [2]]);
    assert.match(notices, /repeats/);
  });

  it("gives the whole runs of a file that is cut off anywhere, and says so", async () => {
    const file = stdf(WAFER);
    const runEnds = WAFER.flatMap(([type, subtype], at) =>
      type === 5 && subtype === 20 ? stdf(WAFER.slice(0, at + 1)).length : [],
    );
    for (let end = 4; end < file.length; end++) {
      const whole = runEnds.filter((runEnd) => runEnd <= end).length;
      const reading = readSample(file.subarray(0, end));
      if (whole === 0) await assert.rejects(reading, { code: "BAD_DATA" });
      else {
        const { cells, notices } = await reading;
        assert.deepEqual(cells["10 Vref high"], [0.35, 0.3, 0.32].slice(0, whole));
        assert.match(notices, /cut off/);
      }
    }
  });

  it("reads a 32-bit float as the shortest decimal that it stores", () => {
    const naive = (stored) =>
      [1, 2, 3, 4, 5, 6, 7, 8, 9]
        .map((digits) => stored.toPrecision(digits))
        .find((text) => Math.fround(text) === stored);
    const digitsOf = (number) =>
      Math.abs(number)
        .toExponential()
        .replace(/\.|e.*/g, "").length;
    const normal = fc.float({ noNaN: true, noDefaultInfinity: true }).filter((one) => Math.abs(one) > 1e-37);
    fc.assert(
      fc.property(normal, (stored) => {
        assert.equal(Math.fround(decimalOfFloat32(stored)), stored);
        assert.equal(digitsOf(decimalOfFloat32(stored)), digitsOf(Number(naive(stored))));
      }),
      { seed: 1, numRuns: 3000 },
    );
  });
});

describe("OpenHTF", () => {
  const [good, bad] = [openHtfRecord("ZZ1", 5), openHtfRecord("ZZ2", 5.3)];

  it("reads limits from the validators' text, and leaves out a phase that was tried again", async () => {
    const { cells, verdicts, specifications, fields, notices } = await readSample(
      JSON.stringify([good, bad]),
    );
    assert.deepEqual(cells[fields.identifier], ["ZZ1", "ZZ2"]);
    assert.deepEqual(cells[fields.result], [1, 0]);
    assert.deepEqual(cells[fields.cycle_time], [9.5, 9.5]);
    assert.deepEqual(
      [cells.rail, verdicts.rail],
      [
        [5, 5.3],
        [1, 0],
      ],
    );
    assert.deepEqual(specifications.rail, [4.8, 5.2, "V"]);
    assert.deepEqual(specifications["rail (load)"], [NONE, 5, "V"]);
    assert.deepEqual(specifications.clock, [95, 105, NONE]);
    assert.deepEqual(specifications.gain, [10, NONE, NONE]);
    assert.deepEqual(cells.firmware, ["1.2", "1.2"]);
    assert.deepEqual([verdicts.note, cells.unset, cells.sweep], [NONE, NONE, [1, 1]]);
    assert.match(notices, /tried again[^]*lists of values/);
  });

  it("reads one record a line, with Python's NaN, up to a line that is cut off", async () => {
    const lines = [good, bad, good].map((record) => JSON.stringify(record)).join("\n");
    const { cells, verdicts, notices } = await readSample(lines.replace(":5.3", ":NaN").slice(0, -20));
    assert.deepEqual(
      [cells.rail, verdicts.rail],
      [
        [5, NaN],
        [1, 0],
      ],
    );
    assert.match(notices, /left out: 1/);
  });

  it("does not judge an aborted run, nor merge the runs that have no id", async () => {
    const { cells, fields, notices } = await readSample(
      JSON.stringify({ ...good, outcome: "ABORTED", dut_id: "UNKNOWN_DUT" }),
    );
    assert.deepEqual([fields.result, fields.identifier, cells.Outcome], [NONE, NONE, ["ABORTED"]]);
    assert.match(notices, /aborted/);
  });
});

describe("TestStand", () => {
  it("reads steps at any depth, with each limit on its own side", async () => {
    const { cells, verdicts, specifications, fields } = await readSample(
      testStandFile(testStandReport("007")),
    );
    assert.deepEqual(cells, {
      "Serial number": ["007"],
      Result: [0],
      Outcome: ["Failed"],
      Started: [Date.UTC(2025, 2, 14, 15, 4, 5)],
      "Test time": [2.5],
      Ripple: [20],
      Gain: [NaN],
      "Radio / Link": [1],
      "Radio / Id": ["A&B"],
      "Radio / Power / Low band": [1.5],
    });
    assert.equal(fields.identifier, "Serial number");
    assert.deepEqual([verdicts.Ripple, verdicts.Gain], [[0], [0]]);
    assert.deepEqual(specifications.Ripple, [NONE, 20, "µV"]);
    assert.deepEqual(specifications.Gain, [-3, NONE, NONE]);
    assert.deepEqual(specifications["Radio / Power / Low band"], [1, 2, NONE]);
  });

  it("reads appended files, and keeps the whole reports of one that is cut off", async () => {
    const file = Buffer.concat(["A", "B", "C"].map((serial) => testStandFile(testStandReport(serial))));
    assert.deepEqual((await readSample(file)).cells["Serial number"], ["A", "B", "C"]);
    const { cells, notices } = await readSample(file.subarray(0, -100));
    assert.deepEqual(cells["Serial number"], ["A", "B"]);
    assert.match(notices, /cut off/);
    await assert.rejects(readSample(file.subarray(0, 500)), /cut off or damaged/);
  });
});

describe("AQDEF", () => {
  it("reads value lines and K-lines, allowances, natural boundaries and invalid values", async () => {
    const { cells, specifications, fields, notices } = await readSample(GAUGE);
    assert.deepEqual(cells[fields.identifier], ["A", "B", "C"]);
    assert.deepEqual(cells[fields.result], [1, 0, 1]);
    assert.deepEqual(cells[fields.timestamp], [
      Date.UTC(2025, 2, 14, 8),
      Date.UTC(2025, 2, 14, 8),
      Date.UTC(2025, 2, 15, 14, 5),
    ]);
    assert.deepEqual(cells.Batch, ["B1", "B1", null]);
    assert.deepEqual(
      [cells.Width, cells.Flatness, cells.Depth],
      [
        [0.4, 0.41, 0.3],
        [0.01, NaN, NaN],
        [7, NaN, NaN],
      ],
    );
    assert.deepEqual(specifications.Width, [0.2, 0.4, "mm"]);
    assert.deepEqual(specifications.Flatness, [NONE, 0.05, "mm"]);
    assert.match(notices, /^Values that are marked as invalid.*: 1\.$/);
  });

  it("joins values by part id where a characteristic was not measured on every part", async () => {
    const values = (index, ...pairs) =>
      pairs.flatMap(([id, value]) => [`K0001/${index} ${value}`, `K0014/${index} ${id}`]);
    const { cells } = await readSample(
      aqdef(
        "K0100 2",
        "K2002/1 X",
        "K2002/2 Y",
        ...values(1, ["A", 1], ["B", 2], ["A", 3]),
        ...values(2, ["B", 20]),
      ),
    );
    assert.deepEqual(
      [cells["Part id"], cells.X, cells.Y],
      [
        ["A", "B", "A"],
        [1, 2, 3],
        [NaN, 20, NaN],
      ],
    );
  });

  it("leaves out a last line that is cut off", async () => {
    const { cells, notices } = await readSample(aqdef("K0100 2", "K2002 X|Y", "10.5|20.5") + "1");
    assert.deepEqual(cells.X, [10.5]);
    assert.match(notices, /cut off/);
  });
});

describe("Parquet", () => {
  const ROWS = `SELECT 0.3::FLOAT AS f, 9007199254740993 + i AS id, i::BIGINT AS n, 1.25::DECIMAL(9, 2) AS d, i = 0 AS b,
    TIMESTAMP '2025-03-14 08:00:00' AS wall, TIMESTAMPTZ '2025-03-14 08:00:00+01' AS instant, DATE '2025-03-14' AS day,
    CASE WHEN i = 0 THEN 'PASS' END AS text, [i] AS list FROM range(2) AS t(i)`;

  for (const codec of ["uncompressed", "snappy", "gzip", "zstd"]) {
    it(`reads each type as DuckDB wrote it (${codec})`, async () => {
      const { cells, types, notices } = await readSample(await parquetOf(ROWS, codec));
      assert.deepEqual(
        [cells.f, cells.n, cells.d, cells.b],
        [
          [0.3, 0.3],
          [0, 1],
          [1.25, 1.25],
          [1, 0],
        ],
      );
      assert.deepEqual(
        [cells.id, cells.text],
        [
          ["9007199254740993", "9007199254740994"],
          ["PASS", null],
        ],
      );
      assert.deepEqual([types.wall, cells.wall[0]], ["wall-time", Date.UTC(2025, 2, 14, 8)]);
      assert.deepEqual([types.instant, cells.instant[0]], ["instant", Date.UTC(2025, 2, 14, 7)]);
      assert.deepEqual([types.day, cells.day[0]], ["date", Date.UTC(2025, 2, 14)]);
      assert.match(notices, /left out: "list"/);
    });
  }

  it("reads all row groups", async () => {
    const { cells } = await readSample(await parquetOf("SELECT i FROM range(5000) AS t(i)", "snappy"));
    assert.deepEqual(cells.i, [...Array(5000).keys()]);
  });

  it("names a compression that it cannot read, and a file that is cut off", async () => {
    await assert.rejects(readSample(await parquetOf(ROWS, "brotli")), /compressed with BROTLI/);
    await assert.rejects(
      readSample((await parquetOf(ROWS, "snappy")).subarray(0, -9)),
      /Parquet file is cut off/,
    );
  });
});

describe("telling formats", () => {
  const UNREAD = {
    i3070: "{@BATCH|P1|B|1\n{@BTEST|S1|00\n}}",
    ATDF: "FAR:A|4|2|S\nMIR:L1",
    JUnit: '<?xml version="1.0"?>\n<!-- run -->\n<testsuite name="a"></testsuite>',
    ATML: "<trc:TestResultsCollection xmlns:trc='x'>",
    PDF: "%PDF-1.7\n",
    SQLite: "SQLite format 3\0",
  };
  for (const [name, text] of Object.entries(UNREAD))
    it(`refuses ${name} by its name`, () =>
      assert.throws(() => formatOf(Buffer.from(text)), new RegExp(name)));

  it("leaves tables that only resemble a format to the table's reader", () => {
    const tables = [
      "PAR1,PAR2\n1,2",
      "PAR1\tPAR2\n1\t2",
      "PAR1\r\n1",
      "K0001,K0002\n1,2",
      "FAR,NEAR\n1,2",
      '[{"dut_id": "A", "station_id": "S", "start_time_millis": 1, "v": 2}]',
    ];
    for (const text of tables) assert.equal(formatOf(Buffer.from(text)), undefined, text);
  });
});

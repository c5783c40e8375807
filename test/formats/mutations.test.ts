// Whatever is done to a file, its reader gives records or a plain error. A hang or runaway memory ends the test run.
import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { zipSync } from "fflate";
import { unpack } from "../../src/source/formats/archives.js";
import { formatOf } from "../../src/source/formats/index.js";
import { parquetOf } from "./parquet.js";
import { GAUGE, openHtfRecord, stdf, testStandFile, testStandReport, WAFER } from "./samples.js";

const context = { notify() {}, pause: async () => {}, decode: (bytes) => new TextDecoder().decode(bytes) };
const RUNS = Number(process.env.MUTATIONS ?? 300);

/** Each edit replaces up to `removed` bytes at some place with others. */
const editsOf = (sample) =>
  fc.array(
    fc.record({
      at: fc.nat(sample.length),
      removed: fc.constantFrom(0, 1, 1, 1, 4, 40, sample.length),
      added: fc.oneof(
        fc.uint8Array({ minLength: 1, maxLength: 1 }),
        fc.uint8Array({ maxLength: 4 }),
        fc.constantFrom([255, 255, 255, 127], [...Buffer.from("99999999999")]),
      ),
    }),
    { minLength: 1, maxLength: 3 },
  );

function survives(sample, read) {
  const property = fc.asyncProperty(editsOf(sample), async (edits) => {
    const bytes = [...sample];
    for (const { at, removed, added } of edits) bytes.splice(at, removed, ...added);
    await read(Uint8Array.from(bytes)).catch((error) => {
      assert.match(String(error.code), /^(BAD_DATA|DATA_TOO_LARGE_TO_COMPUTE)$/, error.stack);
    });
  });
  return fc.assert(property, { seed: 15, numRuns: RUNS, unbiased: true });
}

const TABLE = "SELECT i, i / 4 AS v, CASE WHEN i % 5 > 0 THEN 'S' || i % 3 END AS s FROM range(40) AS t(i)";
const SAMPLES = {
  STDF: () => stdf(WAFER),
  OpenHTF: () => Buffer.from(JSON.stringify(openHtfRecord("ZZ1", 5))),
  TestStand: () => testStandFile(testStandReport("A"), testStandReport("B")),
  AQDEF: () => Buffer.from(GAUGE),
  Parquet: () => parquetOf(TABLE, "uncompressed"),
  "Parquet with Snappy": () => parquetOf(TABLE, "snappy"),
};

describe("a file that was changed at random", () => {
  for (const [name, sampleOf] of Object.entries(SAMPLES)) {
    it(`is read or refused as ${name}`, async () => {
      const sample = await sampleOf();
      await survives(sample, async (bytes) => {
        const { length, columns } = await formatOf(sample).read(bytes, context);
        for (const { cells } of columns) assert.equal(cells.length, length);
      });
    });
  }

  const ARCHIVES = {
    gzip: gzipSync(GAUGE),
    zip: zipSync({ a: Buffer.from(GAUGE), b: gzipSync(GAUGE) }, { mtime: "2025-03-14" }),
  };
  for (const [name, archive] of Object.entries(ARCHIVES)) {
    it(`never gives changed bytes from a ${name} without saying so`, () =>
      survives(archive, async (bytes) => {
        const notices = [];
        for await (const file of unpack({ name, bytes }, { ...context, notify: (one) => notices.push(one) }))
          if (!file.error && !notices.length) assert.equal(Buffer.from(file.bytes).toString(), GAUGE);
      }));
  }
});

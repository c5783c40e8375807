import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { gzipSync } from "node:zlib";
import { zipSync } from "fflate";
import { isArchive, unpack } from "../../src/source/formats/archives.js";

const CSV = Array.from({ length: 20_000 }, (_, row) => `${row},${(row * 7919) % 10007}\n`).join("");

async function unpacked(name, bytes) {
  const [files, notices] = [{}, []];
  for await (const file of unpack(
    { name, bytes },
    { notify: (one) => notices.push(one), pause: async () => {} },
  ))
    files[file.name] = file.error?.message ?? Buffer.from(file.bytes).toString();
  return { files, notices };
}

describe("archives", () => {
  it("give their files at any depth, without folders and the system's clutter", async () => {
    const text = (one) => Buffer.from(one);
    const inner = zipSync({ "c.csv": text("c") });
    const zip = zipSync({
      logs: { "a.csv": text(CSV), "b.csv.gz": gzipSync("b"), ".DS_Store": text("x") },
      __MACOSX: { "a.csv": text("x") },
      "more.zip": inner,
    });
    assert.deepEqual((await unpacked("all.zip", zip)).files, {
      "logs/a.csv": CSV,
      "logs/b.csv": "b",
      "more.zip/c.csv": "c",
    });
  });

  it("tell a zip of files from a workbook", () => {
    assert.equal(isArchive(zipSync({ "a.csv": Buffer.from("a") })), true);
    assert.equal(isArchive(zipSync({ "xl/workbook.xml": Buffer.from("a") })), false);
  });

  it("name a member whose bytes changed, and give the others", async () => {
    const zip = Buffer.from(
      zipSync({ "a.csv": Buffer.from("v\n1234"), "b.csv": Buffer.from("v\n5") }, { level: 0 }),
    );
    zip.write("9", zip.indexOf("1234"));
    assert.deepEqual((await unpacked("", zip)).files, {
      "a.csv": "The file is damaged in its zip archive.",
      "b.csv": "v\n5",
    });
  });

  it("refuse a zip by the sizes that it states, before unpacking", async () => {
    const zip = Buffer.from(zipSync({ "a.csv": Buffer.from(CSV) }));
    zip.writeUint32LE(3e9, zip.indexOf("PK\x01\x02") + 24);
    await assert.rejects(unpacked("", zip), /more than 2,147,483,648 unpacked bytes/);
  });

  it("read gzip files that were joined end to end", async () => {
    const joined = Buffer.concat([gzipSync(CSV), gzipSync("1,2\n")]);
    assert.deepEqual(await unpacked("a.gz", joined), { files: { a: `${CSV}1,2\n` }, notices: [] });
  });

  it("refuse a gzip whose bytes changed", async () => {
    const gzip = gzipSync("v\n1234\n", { level: 0 });
    gzip.write("9", gzip.indexOf("1234"));
    await assert.rejects(unpacked("a.gz", gzip), /damaged/);
  });

  it("give the whole lines of a gzip that is cut off, and say so", async () => {
    const { files, notices } = await unpacked("a.csv.gz", gzipSync(CSV).subarray(0, 40_000));
    const text = files["a.csv"];
    assert.ok(text.length > 50_000 && CSV.startsWith(text) && text.endsWith("\n"));
    assert.match(notices[0], /a\.csv\.gz is cut off/);
  });
});

import { expect } from "chai";
import { mount, recordEvents, textOf } from "../support/mount.js";

const ROWS = [
  { SN: "007", Tested: "2025-01-02 08:00", rpm: 8500 },
  { SN: "007", Tested: "2025-01-02 10:00", rpm: 9800 },
  { SN: "008", Tested: "2025-01-03 08:00", rpm: 10200 },
];
const CSV = "SN;rpm\n007;9800,5\n008;10200";
const FIELDS = `fields='{"identifier": "SN"}'`;

const provide = (attributes, properties) =>
  mount(
    `<measures-provider ${attributes}><measures-grid></measures-grid></measures-provider>`,
    undefined,
    properties,
  );

async function valuesOf(provider) {
  const { uniqueIdentifiersWithMeasures } = await provider.readUnits(0, 100_000);
  return uniqueIdentifiersWithMeasures.map(
    ({ measures }) => Object.values(measures.at(-1).valuesByIdentifier)[0].aggregation.value,
  );
}

describe("flat tables", () => {
  it("is empty until it has data, and then shows every column unasked", async () => {
    const provider = await provide("");
    expect(textOf(provider)).to.include("No data");
    provider.data = ROWS;
    await provider.settled();
    expect(textOf(provider)).to.include("Tested").and.include("10,200");
    expect(provider.tableInfo).to.eql({ headings: ["SN", "Tested", "rpm"], rowCount: 3, sheets: [] });
  });

  it("takes proxies, dates and big integers, in many pages", async () => {
    const rows = Array.from(
      { length: 60_000 },
      (_, at) => new Proxy({ SN: 10n ** 20n + BigInt(at), at: new Date(at * 1000) }, {}),
    );
    const provider = await provide(`${FIELDS} keys="SN, at" sort-by="at:desc" time-zone="UTC"`, {
      data: new Proxy(rows, {}),
    });
    expect((await provider.readUnits(0, 1)).total).to.equal(60_000);
    expect(textOf(provider)).to.include("100000000000000059999").and.include("16:39:59");
  });

  it("reads an array again on refresh", async () => {
    const data = [...ROWS];
    const provider = await provide(FIELDS, { data });
    data.push({ SN: "009", rpm: 1 });
    await provider.refresh();
    expect(await valuesOf(provider)).to.eql(["9800", "10200", "1"]);
  });

  it("reads an array again when it is set after it has grown", async () => {
    const data = [...ROWS];
    const provider = await provide(FIELDS, { data });
    data.push({ SN: "009", rpm: 1 });
    provider.data = data;
    await provider.settled();
    expect(await valuesOf(provider)).to.eql(["9800", "10200", "1"]);
  });

  it("answers as a workspace of any name", async () => {
    const provider = await provide(FIELDS, { data: ROWS });
    const result = await provider.workspace("plant").execution().forItems(["rpm:max"]).execute();
    expect((await result.readAll()).data).to.eql([[10200]]);
  });

  it("takes huge numbers as numbers, and not as long ids", async () => {
    const provider = await provide("", { data: [{ doping: 1e16 }, { doping: 3e17 }] });
    const result = await provider.execute({ measures: ["doping:sum"] });
    expect((await result.readAll()).data).to.eql([[3.1e17]]);
  });

  it("reads a File", async () => {
    expect(await valuesOf(await provide(FIELDS, { data: new File([CSV], "a.csv") }))).to.eql([
      "9800.5",
      "10200",
    ]);
  });

  it("refreshes src by its ETag, and keeps the table when the new one is broken", async () => {
    let [body, sent] = [`${CSV}\n009;oops`, undefined];
    const fetch = async (_, { headers }) => {
      const etag = `"${body.length}"`;
      sent = headers["if-none-match"];
      return sent === etag ? new Response(null, { status: 304 }) : new Response(body, { headers: { etag } });
    };
    const provider = await provide(`src="/tests.csv" ${FIELDS}`, { fetch });
    await provider.refresh();
    expect(sent).to.equal(`"${body.length}"`);
    expect(textOf(provider)).to.include('"oops"');
    body = `${CSV}\n009;5`;
    await provider.refresh();
    expect(textOf(provider)).not.to.include("oops");
    body = `${CSV}\n009;"cut off`;
    await provider.refresh();
    expect(textOf(provider)).to.include("never closes");
    expect(await valuesOf(provider)).to.eql(["9800.5", "10200", "5"]);
  });

  const PAGED = {
    "/rows": (at) => Response.json({ value: [ROWS[at]], "@odata.nextLink": at < 2 ? `?at=${at + 1}` : null }),
    "/linked": (at) =>
      Response.json([ROWS[at]], { headers: at < 2 ? { link: `<?at=${at + 1}>; rel="next"` } : {} }),
    "/counted?at={offset}": (at) => Response.json(ROWS.slice(at, at + 2)),
    "/numbered?at={page}": (at) => Response.json({ data: ROWS.slice(at - 1, at) }),
  };
  const serving = (reply) => ({ fetch: async (url) => reply(Number(new URL(url).searchParams.get("at"))) });
  for (const [src, reply] of Object.entries(PAGED)) {
    it(`reads every page of ${src}`, async () => {
      expect(await valuesOf(await provide(`src="${src}"`, serving(reply)))).to.eql(["8500", "9800", "10200"]);
    });
  }

  it("reports pages that loop, or that it cannot follow", async () => {
    expect(
      textOf(
        await provide(
          'src="/a?at={page}"',
          serving(() => Response.json(ROWS)),
        ),
      ),
    ).to.include("loop");
    expect(
      textOf(
        await provide(
          'src="/a"',
          serving(() => Response.json({ items: ROWS, total: 9 })),
        ),
      ),
    ).to.include("more than the 3 rows");
  });

  const unitFile = (unit, text = `Serial: U${unit}\n\nTest,Value\nrpm,${9000 + unit}\n`) =>
    new File([text], `${unit}.csv`);

  it("joins a list of files, and keeps the count of the skipped ones in view", async () => {
    const provider = await provide('fields="auto" keys="rpm"', {
      data: [unitFile(1), unitFile(2, ""), unitFile(3)],
    });
    expect(await valuesOf(provider)).to.eql(["9001", "9003"]);
    expect(provider.tableInfo).to.deep.include({
      fileCount: 2,
      fields: { identifier: "Serial", dataset: "Test", value: "Value" },
    });
    const message = provider.shadowRoot.querySelector("[part=message]");
    expect(message.textContent).to.include("1 of 3 files was skipped. 2.csv: The file is empty");
    expect(message.querySelector("button")).to.equal(null);
  });

  it("joins a list of URLs, and skips one that is missing", async () => {
    const fetch = async (url) => {
      const [, unit] = /(\d)\.csv/.exec(String(url.url ?? url));
      return unit === "2" ? new Response("", { status: 404 }) : new Response(unitFile(Number(unit)));
    };
    const provider = await provide('src="/logs/1.csv, /logs/2.csv, /logs/3.csv" fields="auto" keys="File"', {
      fetch,
    });
    expect(await valuesOf(provider)).to.eql(["1.csv", "3.csv"]);
    expect(provider.tableInfo.skipped.map(({ name }) => name)).to.eql(["2.csv"]);
  });

  it("shows the progress of a slow reading, which can be cancelled", async () => {
    let opened = 0;
    const slowFile = (unit) => {
      const file = unitFile(unit);
      const read = file.arrayBuffer.bind(file);
      const wait = () => new Promise((resolve) => setTimeout(resolve, 200));
      return Object.assign(file, { arrayBuffer: () => (opened++, wait().then(read)) });
    };
    const provider = await provide('fields="auto"');
    provider.data = Array.from({ length: 2000 }, (_, unit) => slowFile(unit));
    while (!provider.shadowRoot.querySelector("progress")) await new Promise(requestAnimationFrame);
    expect(textOf(provider)).to.match(/Reading files: \d+ of 2,000/);
    provider.shadowRoot.querySelector(".reading button").click();
    await provider.settled();
    expect(textOf(provider)).to.include("Reading was cancelled").and.not.include("Reading files");
    expect(opened).to.be.below(2000);
  });

  it("says that not all columns are shown, until keys are chosen", async () => {
    const row = Object.fromEntries(Array.from({ length: 130 }, (_, at) => [`s${at}`, at]));
    const provider = await provide("", { data: [row] });
    expect(textOf(provider)).to.include("Only 100 of the table's 130 columns");
    provider.keys = "s129";
    await provider.settled();
    expect(textOf(provider)).not.to.include("Only 100");
  });

  it("names the attribute that settles a date, and recovers once it is set", async () => {
    const provider = await provide(`fields='{"timestamp": "at"}' time-zone="UTC"`);
    const errors = recordEvents(provider, "measures-error");
    provider.data = [{ at: "01/02/2025 10:00" }];
    await provider.settled();
    expect(textOf(provider)).to.match(/Column "at".*date-order/);
    expect(errors[0].error.part).to.equal("date-order");
    provider.setAttribute("date-order", "dmy");
    await provider.settled();
    expect(await valuesOf(provider)).to.eql(["2025-02-01T10:00:00.000Z"]);
  });
});

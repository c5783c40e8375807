// STDF V4, which semiconductor testers write. A run is the records from a PIR to its PRR, on one head and site.
import { badData } from "../../flat/limits.js";
import { RecordsBuilder, type Reading } from "../builder.js";
import type { ReadContext, Records } from "../records.js";
import { StdfFields } from "../stdf-fields.js";
import { StdfTests } from "../stdf-tests.js";

const COLUMNS = {
  serial: { heading: "Device", type: "text", role: "identifier" },
  result: { heading: "Result", type: "result", role: "result" },
  hardBin: { heading: "Hard bin", type: "text" },
  hardBinName: { heading: "Hard bin name", type: "text" },
  softBin: { heading: "Soft bin", type: "text" },
  softBinName: { heading: "Soft bin name", type: "text" },
  lot: { heading: "Lot", type: "text" },
  wafer: { heading: "Wafer", type: "text" },
  x: { heading: "x", type: "number" },
  y: { heading: "y", type: "number" },
  site: { heading: "Site", type: "text" },
  partId: { heading: "Part id", type: "text" },
  // STDF has no time for a single run.
  start: { heading: "Lot or wafer start", type: "wall-time", role: "timestamp" },
  seconds: { heading: "Test time", type: "duration", role: "cycle_time" },
  partType: { heading: "Part type", type: "text", role: "part_number" },
  tester: { heading: "Tester", type: "text", role: "station" },
  operator: { heading: "Operator", type: "text", role: "operator" },
  program: { heading: "Program", type: "text" },
  testCode: { heading: "Test code", type: "text", role: "process" },
} as const;

const kind = (type: number, subtype: number): number => type * 256 + subtype;
const RECORD = {
  MIR: kind(1, 10),
  MRR: kind(1, 20),
  HBR: kind(1, 40),
  SBR: kind(1, 50),
  PMR: kind(1, 60),
  WIR: kind(2, 10),
  PIR: kind(5, 10),
  PRR: kind(5, 20),
  PTR: kind(15, 10),
  MPR: kind(15, 15),
  FTR: kind(15, 20),
};
const TEST_READERS = {
  [RECORD.PTR]: "parametric",
  [RECORD.MPR]: "multiple",
  [RECORD.FTR]: "functional",
} as const;

/** PART_FLG */
const PART = { failed: 0x08, noVerdict: 0x10 };
const NO_COORDINATE = -32768;
const NO_BIN = 65535;
const RECORDS_PER_STEP = 10_000;

type Lot = Partial<Record<"lot" | "partType" | "tester" | "program" | "operator" | "testCode", string>> & {
  start?: number;
};

const unless = (missing: number, value: number | undefined): number | undefined =>
  value === missing ? undefined : value;

/** STDF counts seconds on the tester's own clock, and writes 0 for no time. */
const wallTime = (seconds: number | undefined): number | undefined => (seconds ? seconds * 1000 : undefined);

function readLot(fields: StdfFields): Lot {
  fields.skip(4); // SETUP_T
  const start = wallTime(fields.u4());
  fields.skip(7); // STAT_NUM to CMOD_COD
  const [lot, partType, tester, , program, , , operator, , , testCode] = Array.from({ length: 11 }, () =>
    fields.cn(),
  );
  return { start, lot, partType, tester, program, operator, testCode };
}

/** One kind of bin. Their names come at the end of the file, after the runs. */
class Bins {
  readonly ofRun: (number | undefined)[] = [];
  readonly names = new Map<number | undefined, string>();

  readName(fields: StdfFields): void {
    fields.skip(2); // HEAD_NUM, SITE_NUM
    const bin = fields.u2();
    fields.skip(5); // The count, and pass or fail
    const name = fields.cn();
    if (name) this.names.set(bin, name);
  }
}

class StdfFile {
  private readonly records: RecordsBuilder<keyof typeof COLUMNS>;
  private readonly tests = new StdfTests();
  private readonly bins = { hardBinName: new Bins(), softBinName: new Bins() };
  private lot: Lot = {};
  private readonly wafers = new Map<number | undefined, { wafer?: string; start?: number }>();
  /** The readings of the runs under way, by head and site. */
  private readonly open = new Map<string, Reading[]>();
  private unfinishedCount = 0;
  private isEnded = false;

  constructor(private readonly notify: (message: string) => void) {
    this.records = new RecordsBuilder(COLUMNS, notify);
  }

  take(record: number, fields: StdfFields): void {
    if (record in TEST_READERS) this.takeTest(TEST_READERS[record], fields);
    else if (record === RECORD.PIR) this.startRun(fields);
    else if (record === RECORD.PRR) this.endRun(fields);
    else if (record === RECORD.MIR) this.lot = readLot(fields);
    else if (record === RECORD.WIR) this.startWafer(fields);
    else if (record === RECORD.PMR) this.namePin(fields);
    else if (record === RECORD.HBR) this.bins.hardBinName.readName(fields);
    else if (record === RECORD.SBR) this.bins.softBinName.readName(fields);
    else if (record === RECORD.MRR) this.isEnded = true;
  }

  finish(isCutOff: boolean): Records {
    for (const key of ["hardBinName", "softBinName"] as const) {
      const { ofRun, names } = this.bins[key];
      ofRun.forEach((bin, row) => this.records.describe(row, key, names.get(bin)));
    }
    const records = this.records.finish("STDF");
    const unfinished = this.unfinishedCount + [...this.open.values()].filter(({ length }) => length).length;
    if (isCutOff || !this.isEnded)
      this.notify(
        `The STDF file is cut off or damaged. Its first ${records.length} runs are whole, and were read.`,
      );
    if (unfinished) this.notify(`Runs that have no end in the STDF file were left out: ${unfinished}.`);
    if (this.tests.unusableCount)
      this.notify(`Results that the tester marked as not valid are blank: ${this.tests.unusableCount}.`);
    if (this.tests.alarmCount)
      this.notify(
        `Results that were measured under an alarm count like any other: ${this.tests.alarmCount}.`,
      );
    return records;
  }

  private takeTest(reader: "parametric" | "multiple" | "functional", fields: StdfFields): void {
    const number = fields.u4() ?? 0;
    const place = `${fields.u1()}/${fields.u1()}`;
    if (!this.open.has(place)) this.open.set(place, []);
    for (const reading of this.tests[reader](number, fields)) this.open.get(place)!.push(reading);
  }

  private startRun(fields: StdfFields): void {
    const place = `${fields.u1()}/${fields.u1()}`;
    if (this.open.get(place)?.length) this.unfinishedCount++;
    this.open.set(place, []);
  }

  private endRun(fields: StdfFields): void {
    const head = fields.u1();
    const site = fields.u1();
    const flags = fields.u1() ?? PART.noVerdict;
    fields.skip(2); // NUM_TEST
    const hardBin = fields.u2();
    const softBin = unless(NO_BIN, fields.u2());
    const x = unless(NO_COORDINATE, fields.i2());
    const y = unless(NO_COORDINATE, fields.i2());
    const seconds = (fields.u4() || NaN) / 1000;
    const partId = fields.cn();
    const { wafer, start = this.lot.start } = this.wafers.get(head) ?? {};
    const serial =
      x === undefined || y === undefined ? this.packagedSerial(partId) : this.dieSerial(wafer, x, y);
    const result = flags & PART.noVerdict ? undefined : !(flags & PART.failed);
    this.records.addRun(
      { ...this.lot, serial, result, hardBin, softBin, wafer, x, y, site, partId, start, seconds },
      this.open.get(`${head}/${site}`) ?? [],
    );
    this.open.delete(`${head}/${site}`);
    this.bins.hardBinName.ofRun.push(hardBin);
    this.bins.softBinName.ofRun.push(softBin);
  }

  /** Every lot may have a wafer "01", so the lot is added unless the wafer's id holds it. */
  private dieSerial(wafer: string | undefined, x: number, y: number): string {
    const { lot = "" } = this.lot;
    return [wafer?.includes(lot) ? "" : lot, wafer, `${x}/${y}`].filter(Boolean).join("/");
  }

  /** A short number is the handler's count, which starts again in each file. Alone, it would merge different parts. */
  private packagedSerial(partId: string | undefined): string | undefined {
    if (!partId || !/^\d{1,6}$/.test(partId)) return partId;
    const { lot, tester, start } = this.lot;
    const started = start && new Date(start).toISOString().replace(/[-:]|\..*/g, "");
    return [lot, tester, started, partId].filter(Boolean).join("/");
  }

  private startWafer(fields: StdfFields): void {
    const head = fields.u1();
    fields.skip(1); // SITE_GRP
    const start = wallTime(fields.u4());
    this.wafers.set(head, { wafer: fields.cn(), start });
  }

  private namePin(fields: StdfFields): void {
    const index = fields.u2() ?? 0;
    fields.skip(2); // CHAN_TYP
    const [channel, physical, logical] = [fields.cn(), fields.cn(), fields.cn()];
    const name = logical ?? physical ?? channel;
    if (name) this.tests.pinNames.set(index, name);
  }
}

export async function read(bytes: Uint8Array, { notify, pause }: ReadContext): Promise<Records> {
  // The first record is two bytes long, which shows the byte order: the processor's type, then the version.
  const [lengthLow, , , , processor, version] = bytes;
  if (version !== 4) throw badData("The file is STDF of another version than 4, or is cut off at its start.");
  if (processor === 0) throw badData("The STDF file has the numbers of a DEC VAX, which cannot be read.");
  const fields = new StdfFields(bytes, lengthLow === 2);
  const file = new StdfFile(notify);
  for (let count = 1; ; count++) {
    const record = fields.nextRecord();
    if (typeof record === "string") return file.finish(record === "cut off");
    file.take(record, fields);
    if (count % RECORDS_PER_STEP === 0) await pause();
  }
}

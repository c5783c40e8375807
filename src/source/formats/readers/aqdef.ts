// Q-DAS AQDEF (.dfq), which gauges and measuring machines write. It has limits but no verdicts.
import { verdictByLimits } from "../../../model/cell.js";
import { AqdefLines, isCounted, type Characteristic, type Keys } from "../aqdef-lines.js";
import { RecordsBuilder, type Reading } from "../builder.js";
import type { ReadContext, Records } from "../records.js";

const COLUMNS = {
  serial: { heading: "Part id", type: "text", role: "identifier" },
  result: { heading: "Result", type: "result", role: "result" },
  time: { heading: "Measured", type: "wall-time", role: "timestamp" },
  partNumber: { heading: "Part number", type: "text", role: "part_number" },
  partName: { heading: "Part name", type: "text" },
  order: { heading: "Order", type: "text", role: "work_order" },
  batch: { heading: "Batch", type: "text" },
  nest: { heading: "Nest", type: "text" },
  machine: { heading: "Machine", type: "text", role: "station" },
  operator: { heading: "Operator", type: "text", role: "operator" },
  gauge: { heading: "Gauge", type: "text" },
} as const;

/** Values of K2120 and K2121: a natural boundary, such as a flatness of 0, which is no specification limit. */
const NATURAL_BOUNDARY = "2";
/** Values of K0002 that only fill a gap in a line. */
const FILLERS = ["255", "256"];
const LINES_PER_STEP = 5000;

/** One measurement of one part. */
interface Run {
  /** The first of each key among its values. */
  keys: Keys;
  readings: Reading[];
}

const numberOf = (text: string | undefined): number => (text ? Number(text.replace(",", ".")) : NaN);

/** The separator tells the order: 31.12.2025, 12/31/2025 or 2025-12-31, then a time such as /14:05:00 or /2:05pm. */
function timeOf(text = ""): number {
  const match = /^(\d+)([./-])(\d+)\2(\d+)(?:[/ T]+(\d+)(?::(\d+))?(?::(\d+))?\s*([ap])?)?/i.exec(text);
  if (!match) return NaN;
  const [, first, separator, second, third, hours = "0", minutes = "0", seconds = "0", half] = match;
  const orders = { ".": [third, second, first], "/": [third, first, second], "-": [first, second, third] };
  const [year, month, day] = orders[separator as keyof typeof orders].map(Number);
  const fullYear = year >= 100 ? year : year + (year < 70 ? 2000 : 1900);
  const hour = half ? (Number(hours) % 12) + (half.toLowerCase() === "p" ? 12 : 0) : Number(hours);
  const date = new Date(Date.UTC(fullYear, month - 1, day, hour, Number(minutes), Number(seconds)));
  return date.getUTCMonth() === month - 1 && date.getUTCDate() === day ? date.getTime() : NaN;
}

/** A limit as stated, or else the nominal plus its allowance. */
function limitOf(keys: Keys, limit: string, allowance: string, type: string): number {
  if (keys[type] === NATURAL_BOUNDARY) return NaN;
  if (keys[limit]) return numberOf(keys[limit]);
  return Number((numberOf(keys.K2101) + numberOf(keys[allowance])).toPrecision(15));
}

/** What all readings of a characteristic share. Characteristics of one name are told apart by their numbers. */
function specificationOf(keys: Keys, isNameShared: boolean): Reading {
  const title = [isNameShared || !keys.K2002 ? keys.K2001 : "", keys.K2002].filter(Boolean).join(" ");
  const name = title || "Characteristic";
  if (isCounted(keys.K2004)) return { name: `${name} (defects)` };
  return {
    name,
    unit: keys.K2142,
    lsl: limitOf(keys, "K2110", "K2112", "K2120"),
    usl: limitOf(keys, "K2111", "K2113", "K2121"),
  };
}

/** The runs of one part's characteristics. Values belong together by their part id, or else by their place. */
function runsOf(characteristics: Characteristic[], defaults: Keys, onInvalid: () => void): Run[] {
  const serialAt: (string | undefined)[] = [];
  const nameCounts = new Map<string | undefined, number>();
  for (const { keys, values } of characteristics) {
    nameCounts.set(keys.K2002, (nameCounts.get(keys.K2002) ?? 0) + 1);
    values.forEach(({ K0014 }, place) => (serialAt[place] ||= K0014));
  }
  const runs = new Map<string, Run>();
  for (const { keys, values } of characteristics) {
    const specification = specificationOf({ ...defaults, ...keys }, nameCounts.get(keys.K2002)! > 1);
    const repeats = new Map<string, number>();
    values.forEach((value, place) => {
      const serial = value.K0014 || serialAt[place];
      if (serial) repeats.set(serial, (repeats.get(serial) ?? 0) + 1);
      const text = value.K0001 ?? value.K0021;
      if (!text || FILLERS.includes(value.K0002 ?? "")) return;
      const id = serial ? `${repeats.get(serial)} ${serial}` : String(place);
      if (!runs.has(id)) runs.set(id, { keys: { K0014: serial }, readings: [] });
      const run = runs.get(id)!;
      for (const key of Object.keys(value)) run.keys[key] ??= value[key];
      const number = numberOf(text);
      if (Number(value.K0002 ?? 0) !== 0 || Number.isNaN(number)) onInvalid();
      else run.readings.push({ ...specification, value: number });
    });
  }
  return [...runs.values()];
}

/** A run fails if a value is outside its limits, and is not judged if no value has any. */
function resultOf({ readings }: Run): boolean | undefined {
  const verdicts = readings.map(({ value, lsl = NaN, usl = NaN }) =>
    verdictByLimits(value as number, lsl, usl),
  );
  return verdicts.includes(0) ? false : verdicts.includes(1) || undefined;
}

/** The machine, the operator and the like are numbers in a catalogue, where 0 means none. */
const chosen = (entry: string | undefined): string | undefined => (entry === "0" ? undefined : entry);

/** A whole file ends in a line break, or at least not within a measured number. */
function dropCutLine(lines: string[], notify: (message: string) => void): void {
  const portionsOf = (line = ""): string[] => line.split("\x0f");
  const isValueLine = (line: string): boolean => /^[^K]/.test(line);
  const last = lines.at(-1)!;
  const before = lines.slice(0, -1).filter(isValueLine).at(-1);
  if (isValueLine(last) && portionsOf(last).length < portionsOf(before).length) {
    notify("The Q-DAS file is cut off within its last line, which was left out.");
    lines.pop();
  } else if ((isValueLine(last) || last.startsWith("K0001")) && !portionsOf(last).at(-1)!.includes("\x14")) {
    notify("The Q-DAS file ends without a line break. If it was cut off, its last value may lack digits.");
  }
}

export async function read(bytes: Uint8Array, { notify, pause, decode }: ReadContext): Promise<Records> {
  const file = new AqdefLines();
  const lines = decode(bytes).split(/\r\n?|\n/);
  dropCutLine(lines, notify);
  for (const [index, line] of lines.entries()) {
    if (line.trim()) file.add(line.trim());
    if (index % LINES_PER_STEP === LINES_PER_STEP - 1) await pause();
  }
  const byPart = new Map<Keys, Characteristic[]>();
  for (const characteristic of file.characteristics.values()) {
    if (!byPart.has(characteristic.part)) byPart.set(characteristic.part, []);
    byPart.get(characteristic.part)!.push(characteristic);
  }
  const records = new RecordsBuilder(COLUMNS, notify);
  let invalidCount = 0;
  for (const [ownKeys, characteristics] of byPart) {
    const part = { ...file.defaults, ...ownKeys };
    for (const run of runsOf(characteristics, file.defaults, () => invalidCount++)) {
      const { keys } = run;
      const time = timeOf(keys.K0004);
      if (keys.K0004 && Number.isNaN(time))
        notify("Some times in the Q-DAS file are not dates, and are blank.");
      const description = {
        serial: keys.K0014,
        result: resultOf(run),
        time,
        partNumber: part.K1001,
        partName: part.K1002,
        order: keys.K0053,
        batch: keys.K0006?.replace(/^#/, ""),
        nest: chosen(keys.K0007),
        machine: chosen(keys.K0010) ?? part.K1082,
        operator: chosen(keys.K0008),
        gauge: chosen(keys.K0012),
      };
      records.addRun(description, run.readings);
    }
  }
  if (invalidCount)
    notify(`Values that are marked as invalid, or are not numbers, were left out: ${invalidCount}.`);
  if (file.strayCount)
    notify(`Lines that fit no characteristic of the Q-DAS file were left out: ${file.strayCount}.`);
  return records.finish("Q-DAS");
}

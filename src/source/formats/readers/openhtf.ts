// The JSON test records of OpenHTF: one record, a list of them, or one on each line.
import { isRecord } from "../../../model/plain.js";
import { parseExactJson } from "../../exact-json.js";
import { badData } from "../../flat/limits.js";
import { RecordsBuilder, type Reading } from "../builder.js";
import type { ReadContext, Records } from "../records.js";

const COLUMNS = {
  serial: { heading: "DUT id", type: "text", role: "identifier" },
  result: { heading: "Result", type: "result", role: "result" },
  outcome: { heading: "Outcome", type: "text" },
  start: { heading: "Started", type: "instant", role: "timestamp" },
  seconds: { heading: "Test time", type: "duration", role: "cycle_time" },
  station: { heading: "Station", type: "text", role: "station" },
  test: { heading: "Test name", type: "text", role: "process" },
  partNumber: { heading: "Part number", type: "text", role: "part_number" },
  revision: { heading: "Revision", type: "text" },
  batch: { heading: "Batch", type: "text" },
} as const;

/** A run that the operator aborted says nothing of the unit. */
const VERDICTS = new Map<unknown, boolean>([
  ["PASS", true],
  ["FAIL", false],
  ["ERROR", false],
  ["TIMEOUT", false],
]);

const NUMBER = String.raw`[-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?`;
const RANGE = new RegExp(`^(?:(?<low>${NUMBER}) <= )?x(?: <= (?<high>${NUMBER}))?$`);
const EQUAL = new RegExp(`^x == (${NUMBER})$`);
const WITHIN = new RegExp(`^'x' is within (${NUMBER})% of (${NUMBER})`);

type Json = Record<string, unknown>;

const objectOf = (value: unknown): Json => (isRecord(value) ? value : {});
const listOf = (value: unknown): unknown[] => (Array.isArray(value) ? value : []);
const textOf = (value: unknown): string | undefined =>
  typeof value === "string" || typeof value === "number" ? String(value) : undefined;
const timeOf = (value: unknown): number => (typeof value === "number" && value > 0 ? value : NaN);

/** A record has its limits only as the text of its validators, such as "3.2 <= x <= 3.4". */
function limitsOf(validator: string): { lsl?: number; usl?: number } {
  const range = RANGE.exec(validator.replace(/Marginal:\S+ <= | <= Marginal:\S+/g, ""))?.groups;
  if (range) return { lsl: Number(range.low ?? -Infinity), usl: Number(range.high ?? Infinity) };
  const [, only] = EQUAL.exec(validator) ?? [];
  if (only) return { lsl: Number(only), usl: Number(only) };
  const [, percent, expected] = (WITHIN.exec(validator) ?? []).map(Number);
  if (expected === undefined) return {};
  const at = (sign: number): number =>
    Number((expected + (sign * Math.abs(expected) * percent) / 100).toPrecision(15));
  return { lsl: at(-1), usl: at(1) };
}

function readingOf(name: string, measurement: Json, notify: (message: string) => void): Reading | undefined {
  const { measured_value: given, outcome, units, validators } = measurement;
  const limits = listOf(validators).flatMap((validator) => limitsOf(textOf(validator) ?? ""));
  // A measurement without validators always passes, which is no verdict.
  const passed = limits.length || outcome === "FAIL" ? VERDICTS.get(outcome) : undefined;
  if (given == null && passed !== false) return undefined;
  if (typeof given === "object" && given) {
    notify("Measurements that are lists of values are shown only as passed or failed.");
    return passed === undefined ? undefined : { name, passed };
  }
  const isNoNumber = given == null || /^-?(nan|inf(inity)?)$/i.test(String(given));
  const value = isNoNumber ? NaN : (given as number | string | boolean);
  if (typeof value !== "number") return { name, value, passed };
  const lsl = limits.reduce((most, { lsl = -Infinity }) => Math.max(most, lsl), -Infinity);
  const usl = limits.reduce((least, { usl = Infinity }) => Math.min(least, usl), Infinity);
  return { name, value, passed, lsl, usl, unit: textOf(objectOf(units).suffix) || undefined };
}

function* readingsOf(record: Json, notify: (message: string) => void): Generator<Reading> {
  const firstPhaseOf = new Map<string, unknown>();
  for (const phase of listOf(record.phases).map(objectOf)) {
    const measurements = Object.entries(objectOf(phase.measurements));
    // OpenHTF marks a phase that it goes on to repeat as skipped, and does not count its measurements.
    if (phase.outcome === "SKIP") {
      if (measurements.some(([, one]) => objectOf(one).measured_value != null))
        notify("The measurements of phases that were skipped or tried again were left out.");
      continue;
    }
    for (const [key, measurement] of measurements) {
      if (!firstPhaseOf.has(key)) firstPhaseOf.set(key, phase.name);
      const name = firstPhaseOf.get(key) === phase.name ? key : `${key} (${textOf(phase.name)})`;
      const reading = readingOf(name, objectOf(measurement), notify);
      if (reading) yield reading;
    }
  }
}

/** Undefined for text that is not JSON. Python writes NaN and Infinity bare, which JSON does not allow. */
function parse(text: string): unknown {
  const quoteBare = (token: string): string => (token.startsWith('"') ? token : `"${token}"`);
  const hasBare = /NaN|Infinity/.test(text);
  try {
    return parseExactJson(
      hasBare ? text.replace(/"[^"\\]*(?:\\.[^"\\]*)*"|NaN|-?Infinity/g, quoteBare) : text,
    );
  } catch {
    return undefined;
  }
}

export async function read(bytes: Uint8Array, { notify, pause, decode }: ReadContext): Promise<Records> {
  const text = decode(bytes);
  const whole = parse(text);
  const documents = whole === undefined ? (text.match(/^\{.*/gm) ?? []).map(parse) : [whole].flat();
  const runs = documents.map(objectOf).filter(({ phases }) => Array.isArray(phases));
  if (runs.length === 0) throw badData("The OpenHTF record is cut off or damaged, or has no phases.");
  if (runs.length < documents.length)
    notify(`OpenHTF records that are cut off or damaged were left out: ${documents.length - runs.length}.`);
  const records = new RecordsBuilder(COLUMNS, notify);
  for (const [index, run] of runs.entries()) {
    const metadata = objectOf(run.metadata);
    const start = timeOf(run.start_time_millis);
    if (!VERDICTS.has(run.outcome)) notify("Runs that were aborted count as neither passed nor failed.");
    const description = {
      // OpenHTF writes this id where none was entered. Those runs are not all of one unit.
      serial: run.dut_id === "UNKNOWN_DUT" ? undefined : textOf(run.dut_id),
      result: VERDICTS.get(run.outcome),
      outcome: textOf(run.outcome),
      start,
      seconds: (timeOf(run.end_time_millis) - start) / 1000,
      station: textOf(run.station_id),
      test: textOf(metadata.test_name),
      partNumber: textOf(metadata.part_number),
      revision: textOf(metadata.revision),
      batch: textOf(metadata.batch_number),
    };
    records.addRun(description, readingsOf(run, notify));
    if (index % 100 === 99) await pause();
  }
  return records.finish("OpenHTF");
}

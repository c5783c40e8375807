// The XML reports of NI TestStand. A report is a tree of named properties, and a file may hold several reports.
import { SaxesParser } from "saxes";
import { badData } from "../../flat/limits.js";
import { RecordsBuilder, type Reading } from "../builder.js";
import type { ReadContext, Records } from "../records.js";

const COLUMNS = {
  serial: { heading: "Serial number", type: "text", role: "identifier" },
  result: { heading: "Result", type: "result", role: "result" },
  outcome: { heading: "Outcome", type: "text" },
  start: { heading: "Started", type: "wall-time", role: "timestamp" },
  seconds: { heading: "Test time", type: "duration", role: "cycle_time" },
  station: { heading: "Station", type: "text", role: "station" },
  socket: { heading: "Socket", type: "text" },
  operator: { heading: "Operator", type: "text", role: "operator" },
  partNumber: { heading: "Part number", type: "text", role: "part_number" },
  batch: { heading: "Batch", type: "text" },
  sequence: { heading: "Sequence file", type: "text", role: "process" },
} as const;

/** "Done", "Skipped" and "Terminated" are no verdicts. */
const VERDICTS = new Map<unknown, boolean>([
  ["Passed", true],
  ["Failed", false],
  ["Error", false],
]);

const CHARACTERS_PER_STEP = 200_000;
/** Far deeper than real sequences call each other. */
const MAX_DEPTH = 400;

interface XmlNode {
  tag: string;
  attributes: Record<string, string>;
  children: XmlNode[];
  text: string;
}

/** The property at a path of names, such as "TS.StepName". */
function property(node: XmlNode | undefined, path: string): XmlNode | undefined {
  const child = (parent: XmlNode | undefined, name: string): XmlNode | undefined =>
    parent?.children.find(({ tag, attributes }) => tag === "Prop" && attributes.Name === name);
  return path.split(".").reduce(child, node);
}

const valuesOf = (node: XmlNode | undefined): XmlNode[] =>
  node?.children.filter(({ tag }) => tag === "Value") ?? [];
const textOf = (node: XmlNode | undefined): string | undefined => valuesOf(node)[0]?.text.trim() || undefined;
const textAt = (node: XmlNode | undefined, path: string): string | undefined => textOf(property(node, path));
/** A station may be set to write a decimal comma. */
const numberOf = (node: XmlNode | undefined): number => Number(textOf(node)?.replace(",", "."));
const numberAt = (node: XmlNode | undefined, path: string): number => numberOf(property(node, path));

/** An array's items. Its `ArrayElementPrototype` looks like one, and holds no results. */
const itemsAt = (node: XmlNode, path: string): XmlNode[] =>
  valuesOf(property(node, path)).flatMap(({ children }) => children);

/**
 * With one limit, TestStand keeps it in `Low` whichever side it is on. Whether a limit itself passes is settled by
 * the step's verdict. Comparisons that pass outside a range have no limits in our sense.
 */
function limitsOf(step: XmlNode): { lsl?: number; usl?: number } {
  const low = numberAt(step, "Limits.Low");
  const comparison = textAt(step, "Comp") ?? "";
  if (/^G[ET]L[ET]$/.test(comparison)) return { lsl: low, usl: numberAt(step, "Limits.High") };
  if (/^G[ET]$/.test(comparison)) return { lsl: low };
  if (/^L[ET]$/.test(comparison)) return { usl: low };
  return comparison === "EQ" ? { lsl: low, usl: low } : {};
}

function numericReading(name: string, node: XmlNode, valueName: string, stepStatus?: string): Reading {
  const status = stepStatus === "Error" ? stepStatus : textAt(node, "Status");
  // A step that ended in an error still holds its initial 0.
  const value = status === "Error" || status === "Terminated" ? NaN : numberAt(node, valueName);
  return { name, value, unit: textAt(node, "Units"), passed: VERDICTS.get(status), ...limitsOf(node) };
}

/** A step's own readings, then those of the sequence that it calls, whose names start with its name. */
function* stepReadings(step: XmlNode, prefix: string): Generator<Reading> {
  const status = textAt(step, "Status");
  if (status === "Skipped") return;
  const name = prefix + (textAt(step, "TS.StepName") ?? "Step");
  const passed = VERDICTS.get(status);
  const measurements = itemsAt(step, "Measurement");
  const calledSteps = itemsAt(step, "TS.SequenceCall.ResultList");
  if (property(step, "Numeric")) yield numericReading(name, step, "Numeric");
  else if (property(step, "String")) yield { name, value: textAt(step, "String") ?? "", passed };
  else if (passed !== undefined && !measurements.length && !calledSteps.length) yield { name, passed };
  for (const [index, item] of measurements.entries())
    yield numericReading(`${name} / ${item.attributes.Name || index + 1}`, item, "Data", status);
  for (const item of itemsAt(step, "AdditionalResults")) {
    const { Name, Type } = item.attributes;
    const value = Type === "Number" ? numberOf(item) : textOf(item);
    if (Name && Type !== "Array" && value !== undefined) yield { name: `${name} / ${Name}`, value };
  }
  for (const called of calledSteps) yield* stepReadings(called, `${name} / `);
}

/** The text of the start time is in the station's language, and may read "15:47:48 PM", so its numbers are used. */
function startOf(report: XmlNode): number {
  const date = (name: string): number => numberAt(report, `StartDate.${name}`);
  const time = (name: string): number => numberAt(report, `StartTime.${name}`) || 0;
  const [hours, minutes, seconds, milliseconds] = ["Hours", "Minutes", "Seconds", "Milliseconds"].map(time);
  return Date.UTC(date("Year"), date("Month") - 1, date("MonthDay"), hours, minutes, seconds, milliseconds);
}

function addReport(report: XmlNode, records: RecordsBuilder<keyof typeof COLUMNS>): void {
  const main = report.children.find(({ attributes }) => attributes.Type === "TEResult");
  const serial = textAt(report, "UUT.SerialNumber");
  const socket = numberAt(report, "UUT.TestSocketIndex");
  const description = {
    // TestStand writes this where no serial number was entered.
    serial: serial === "NONE" ? undefined : serial,
    result: VERDICTS.get(report.attributes.UUTResult),
    outcome: report.attributes.UUTResult,
    start: startOf(report),
    seconds: numberAt(main, "TS.TotalTime"),
    station: textAt(report, "StationInfo.StationID"),
    socket: socket >= 0 ? socket : undefined,
    operator: textAt(report, "StationInfo.LoginName"),
    partNumber: textAt(report, "UUT.PartNumber"),
    batch: textAt(report, "UUT.BatchSerialNumber"),
    sequence: textAt(main, "TS.SequenceCall.SequenceFile")?.replace(/^.*[\\/]/, ""),
  };
  const steps = main ? itemsAt(main, "TS.SequenceCall.ResultList") : [];
  records.addRun(
    description,
    steps.flatMap((step) => [...stepReadings(step, "")]),
  );
}

/** A parser that holds one report at a time, and hands each over as it ends. */
function reportParser(onReport: (report: XmlNode) => void, onDamage: (cause: string) => never): SaxesParser {
  const parser = new SaxesParser({ fragment: true, xmlns: false });
  const open: XmlNode[] = [];
  parser.on("error", ({ message }) => onDamage(message));
  parser.on("opentag", ({ name: tag, attributes }) => {
    if (open.length === 0 && tag !== "Report") return;
    if (open.length > MAX_DEPTH) onDamage("its elements are nested too deeply.");
    const node: XmlNode = { tag, attributes, children: [], text: "" };
    open.at(-1)?.children.push(node);
    open.push(node);
  });
  const addText = (text: string): void => {
    if (open.at(-1)?.tag === "Value") open.at(-1)!.text += text;
  };
  parser.on("text", addText);
  parser.on("cdata", addText);
  parser.on("closetag", () => {
    const node = open.pop();
    // A batch's report only lists the units, which have reports of their own.
    if (node && open.length === 0 && node.attributes.Type === "UUT") onReport(node);
  });
  return parser;
}

class DamagedXml extends Error {}

export async function read(bytes: Uint8Array, { notify, pause, decode }: ReadContext): Promise<Records> {
  const declared = /^<\?xml[^>]*encoding=["']([\w-]+)/.exec(
    String.fromCharCode(...bytes.subarray(0, 100)),
  )?.[1];
  // A station that appends to its file repeats the declaration.
  const text = decode(bytes, declared).replace(/<\?xml\s[^>]{0,200}>/g, "");
  const records = new RecordsBuilder(COLUMNS, notify);
  let count = 0;
  const parser = reportParser(
    (report) => {
      if (!VERDICTS.has(report.attributes.UUTResult))
        notify("Runs that were terminated or have no verdict count as neither passed nor failed.");
      addReport(report, records);
      count++;
    },
    (cause) => {
      throw new DamagedXml(cause);
    },
  );
  try {
    for (let at = 0; at < text.length; at += CHARACTERS_PER_STEP) {
      if (at > 0) await pause();
      parser.write(text.slice(at, at + CHARACTERS_PER_STEP));
    }
    parser.close();
  } catch (error) {
    if (!(error instanceof DamagedXml)) throw error;
    const damage = `The TestStand report is cut off or damaged (${error.message.replace(/\.$/, "")}).`;
    if (count === 0) throw badData(damage);
    notify(`${damage} The ${count} whole reports before that were read.`);
  }
  return records.finish("TestStand");
}

// Small files of each format, written from the formats' definitions.
import { formatOf } from "../../src/source/formats/index.js";

/** STDF records from `[type, subtype, ...fields]`. A field is `[kind, value]`, or a string for a counted one. */
export function stdf(records, isLittleEndian = true) {
  const KINDS = { u1: "Uint8", u2: "Uint16", i2: "Int16", u4: "Uint32", r4: "Float32" };
  const bytesOf = (field) => {
    if (typeof field === "string") return [field.length, ...Buffer.from(field, "latin1")];
    const view = new DataView(new ArrayBuffer(Number(field[0][1])));
    view[`set${KINDS[field[0]]}`](0, field[1], isLittleEndian);
    return [...new Uint8Array(view.buffer)];
  };
  return Uint8Array.from(
    [[0, 10, u1(isLittleEndian ? 2 : 1), u1(4)], ...records].flatMap(([type, subtype, ...fields]) => {
      const body = fields.flatMap(bytesOf);
      return [...bytesOf(u2(body.length)), type, subtype, ...body];
    }),
  );
}

export const [u1, u2, i2, u4, r4] = ["u1", "u2", "i2", "u4", "r4"].map((kind) => (value) => [kind, value]);
const zeros = (count) => Array.from({ length: count }, () => u1(0));

const START = u4(Date.UTC(2025, 2, 14, 8) / 1000);
export const mir = (lot) => [
  1,
  10,
  START,
  START,
  ...zeros(7),
  lot,
  "ZZ-100",
  "tester1",
  "T9",
  "prog",
  "",
  "",
  "op1",
];
export const mrr = [1, 20, START];
export const pir = (site) => [5, 10, u1(1), u1(site)];
export const prr = (site, { bin = 1, x = -32768, y = -32768, id = "" }) => {
  const flags = u1(bin === 1 ? 0 : 8);
  return [5, 20, u1(1), u1(site), flags, u2(0), u2(bin), u2(65535), i2(x), i2(y), u4(1500), id];
};
const limitFields = ({ options = 0, scale = 0, lsl = 0, usl = 0 }) => [
  "",
  u1(options),
  u1(scale),
  u1(scale),
  u1(scale),
  r4(lsl),
  r4(usl),
];
export const ptr = (site, number, value, { flags = 0, name, ...setup } = {}) => [
  ...[15, 10, u4(number), u1(1), u1(site), u1(flags), u1(0), r4(value)],
  ...(name === undefined ? [] : [name, ...limitFields(setup), setup.unit ?? ""]),
];
const mpr = (site, flags, values, rest = []) => [
  15,
  15,
  u4(30),
  u1(1),
  u1(site),
  u1(flags),
  u1(0),
  u2(2),
  u2(2),
  u1(0),
  ...values.map(r4),
  ...rest,
];
const ftr = (site, flags, name) => [
  15,
  20,
  u4(40),
  u1(1),
  u1(site),
  u1(flags),
  ...zeros(27),
  u2(1),
  u2(0),
  u2(7),
  u1(0),
  u2(9),
  ...zeros(2),
  "vector",
  "",
  "",
  name,
];

/** Two sites whose records interleave, then a retest of the die that failed. */
export const WAFER = [
  mir("L7"),
  [1, 60, u2(7), u2(0), "ch7", "", "VDD"],
  [1, 60, u2(8), u2(0), "ch8"],
  [2, 10, u1(1), u1(255), START, "03"],
  pir(1),
  pir(2),
  ptr(1, 10, 0.3, { name: "Vref   high", lsl: 0.1, usl: 0.3, unit: "V", scale: 3 }),
  ptr(2, 10, 0.35, { flags: 0x80 }),
  ptr(2, 20, 0.955, { name: "Duty", options: 0x80, lsl: 0.9, unit: "%", scale: 2 }),
  ptr(1, 20, 0, { flags: 0x10 }),
  mpr(1, 0, [0.5, 0.6], ["Leak", ...limitFields({ lsl: 0, usl: 1 }), r4(0), r4(0), u2(7), u2(8), "A"]),
  mpr(2, 0x80, [0.7, 1.5]),
  ftr(1, 0, "Scan"),
  ftr(2, 0x80, ""),
  prr(2, { bin: 5, x: 2, y: -1, id: "2" }),
  prr(1, { x: 1, y: -1, id: "1" }),
  pir(1),
  ptr(1, 10, 0.32, { name: "", options: 0x11, usl: 0.4 }),
  ptr(1, 20, 7, { flags: 0x82 }),
  prr(1, { x: 2, y: -1, id: "3" }),
  [1, 40, u1(255), u1(0), u2(5), u4(1), u1(70), "Leakage"],
  mrr,
];

const measured = (measured_value, outcome, validator, suffix) => ({
  outcome,
  measured_value,
  validators: validator && [validator],
  units: suffix && { suffix },
});

export const openHtfRecord = (dut_id, volts) => ({
  dut_id,
  start_time_millis: Date.UTC(2025, 2, 14, 8),
  end_time_millis: Date.UTC(2025, 2, 14, 8, 0, 9, 500),
  outcome: volts <= 5.2 ? "PASS" : "FAIL",
  station_id: "FCT-2",
  phases: [
    { name: "rails", outcome: "SKIP", measurements: { rail: measured(0, "FAIL", "4.8 <= x <= 5.2", "V") } },
    {
      name: "rails",
      measurements: {
        rail: measured(volts, volts <= 5.2 ? "PASS" : "FAIL", "4.8 <= Marginal:4.9 <= x <= 5.2", "V"),
        clock: measured(99, "PASS", "'x' is within 5% of 100. Marginal: None% of 100"),
        gain: measured(12, "PASS", "1e+01 <= x"),
        firmware: measured("1.2", "PASS", "'x' matches /1/"),
        note: measured(3, "PASS"),
        unset: { outcome: "UNSET" },
        sweep: measured([[1, 2]], "PASS", "x"),
      },
    },
    { name: "load", measurements: { rail: measured(4.7, "PASS", "x <= 5", "V") } },
  ],
});

const prop = (name, value) =>
  `<Prop Name='${name}' Type='${typeof value === "number" ? "Number" : "String"}'><Value>${value}</Value></Prop>`;
const props = (values) =>
  Object.entries(values)
    .map(([name, value]) => {
      if (!Array.isArray(value))
        return typeof value === "object" ? `<Prop Name='${name}'>${props(value)}</Prop>` : prop(name, value);
      const prototype = `<ArrayElementPrototype>${props({ Status: "Failed", Numeric: 0 })}</ArrayElementPrototype>`;
      return `<Prop Name='${name}' Type='Array'>${prototype}${value.map((item) => `<Value>${item}</Value>`).join("")}</Prop>`;
    })
    .join("\n");
const step = (StepName, Status, rest = {}, steps) => {
  const TS = { StepName, TotalTime: 2.5, ...(steps && { SequenceCall: { ResultList: steps } }) };
  return `<Prop Type='TEResult'>${props({ Status, ...rest, TS })}</Prop>`;
};

export const testStandReport = (SerialNumber) =>
  `<Report Type='UUT' UUTResult='Failed'>${props({
    UUT: { SerialNumber },
    StartTime: { Text: "15:04:05 PM", Hours: 15, Minutes: 4, Seconds: 5 },
    StartDate: { Year: 2025, Month: 3, MonthDay: 14 },
  })}${step("Main", "Failed", {}, [
    step("Ripple", "Failed", { Numeric: 20, Units: "µV", Comp: "LT", Limits: { Low: 20 } }),
    step("Noise", "Skipped", { Numeric: 0 }),
    step("Gain", "Error", { Numeric: 0, Comp: "GE", Limits: { Low: -3 } }),
    step("Fixture", "Done"),
    step("Radio", "Passed", {}, [
      step("Link", "Passed", { PassFail: "True" }),
      step("Id", "Passed", { String: "A&amp;B" }),
      step("Power", "Passed", {
        Measurement: [
          `<Prop Name='Low band'>${props({ Data: "1,5", Status: "Passed", Comp: "GELE", Limits: { Low: 1, High: 2 } })}</Prop>`,
        ],
      }),
    ]),
  ])}</Report>`;

export const testStandFile = (...reports) =>
  Buffer.from(
    `<?xml version="1.0" encoding="iso-8859-1" ?>\n<Reports>${reports.join("")}</Reports>`,
    "latin1",
  );

/** `|` stands between characteristics and `;` between fields. */
export const aqdef = (...lines) =>
  lines.map((line) => `${line.replaceAll("|", "\x0f").replaceAll(";", "\x14")}\r\n`).join("");

export const GAUGE = aqdef(
  "K0100 3",
  "K1001 ZZ-7",
  "K2002 Width|Flatness|Depth",
  "K2142/0 mm",
  "K2101/1 0.3",
  "K2112/1 -0.1",
  "K2113/1 0.1",
  "K2110/2 0",
  "K2120/2 2",
  "K2111/2 0,05",
  "0.4;0;14.03.2025/08:00:00;;#B1|0.01;0|7;0",
  "K0014/0 A",
  "0.41;0|0;255|8;1",
  "K0014/0 B",
  "K0001/1 0.3",
  "K0004/1 3/15/25/2:05pm",
  "K0014/0 C",
);

/** The records of a file, with each column as a plain array under its heading. */
export async function readSample(file) {
  const bytes = typeof file === "string" ? Buffer.from(file) : file;
  const notices = new Set();
  const records = await formatOf(bytes).read(bytes, {
    notify: (message) => notices.add(message),
    pause: async () => {},
    decode: (text, declared) => new TextDecoder(declared).decode(text),
  });
  const byHeading = (pick) =>
    Object.fromEntries(records.columns.map((column) => [column.heading, pick(column)]));
  const listed = (numbers) => (typeof numbers === "object" ? [...numbers] : numbers);
  return {
    ...records,
    notices: [...notices].join("\n"),
    cells: byHeading(({ cells }) => [...cells]),
    types: byHeading(({ type }) => type),
    verdicts: byHeading(({ verdicts }) => listed(verdicts)),
    specifications: byHeading(({ lsl, usl, unit }) => [listed(lsl), listed(usl), unit]),
  };
}

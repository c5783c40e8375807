import type { MeasureType } from "../../model/measure-key.js";
import type { TimeZone } from "../../model/time-zone.js";
import { countRows, isNullWord, quote, type Raw, type RawColumn } from "./cells.js";
import { isCode, isNumber } from "./numbers.js";
import { DATE_ORDERS } from "./options.js";
import { isDoubtfulDate, parseEpoch, parseTime, parseTimeNumber } from "./times.js";

/** Headings under which a number of the right size is a date; and those under which it may be an epoch time. */
const DATE_HEADING =
  /(^|[^a-z])date|date$|datum|stamp|(test|creat|updat|modifi|start|finish|calibrat|inspect)ed.?(at|on)?$|[_ ]at$/i;
const TIME_HEADING = /^(?!.*(cycle|elapsed|duration|\bns\b|_ns)).*(time|zeit|epoch|^ts$|_ts$)/i;
const SERIAL_HEADING = /^(s\/?n|(serial|part|lot).?(number|no\.?)|serial|seriennummer)$/i;
const isRecent = (time: number): boolean => time >= Date.UTC(2000, 0) && time < Date.UTC(2050, 0);

/** Mistyped numbers may be this share of a column. More, and it is one of codes that are partly digits. */
const MAX_MISTYPED = 0.05;

export function isTime(value: Raw, zone: TimeZone): boolean {
  return DATE_ORDERS.some((order) => !Number.isNaN(parseTime(value, order, zone)));
}

/** Decides from the whole column. A type needs most of the cells, leaving aside such as `n/a`. */
export function inferType(column: RawColumn, zone: TimeZone, notify: (message: string) => void): MeasureType {
  const { heading, values } = column;
  const numbers = values.map(isNumber);
  const blanks = values.map((value, code) => !numbers[code] && isNullWord(value));
  const all = (test: (value: Raw) => boolean): boolean =>
    values.every((value, code) => blanks[code] || test(value));
  const filled = countRows(column, (_, code) => !blanks[code]);
  if (filled === 0 || SERIAL_HEADING.test(heading)) return "PARAMETRIC_QUALITATIVE";
  if (all((value) => /^(true|false|wahr|falsch)$/i.test(String(value)))) return "CHECKBOX";
  if (all((value) => /^(pass|fail)(ed)?$/i.test(String(value)))) return "PASSFAIL";

  const namesDate = DATE_HEADING.test(heading);
  const namesTime = namesDate || TIME_HEADING.test(heading);
  if (namesTime && all((value) => isRecent(namesDate ? parseTimeNumber(value, zone) : parseEpoch(value))))
    return "DATETIME";
  const numberCount = countRows(column, (_, code) => numbers[code]);
  if (numberCount * 2 <= filled) {
    const times = countRows(
      column,
      (value, code) => !numbers[code] && (namesTime || !isDoubtfulDate(value)) && isTime(value, zone),
    );
    return times * 2 >= filled ? "DATETIME" : "PARAMETRIC_QUALITATIVE";
  }
  if (values.some(isCode)) return "PARAMETRIC_QUALITATIVE";
  // `<0.01` is a reading out of range, and so as much a word as `overload` is.
  const isMixed = (value: Raw, code: number): boolean =>
    !numbers[code] && !blanks[code] && /^[^<>≤≥]*\d/.test(String(value));
  const mixed = countRows(column, isMixed);
  if (mixed === 0) return "PARAMETRIC_QUANTITATIVE";
  if (!values.some((value, code) => numbers[code] && /[.,]/.test(String(value))))
    return "PARAMETRIC_QUALITATIVE";
  if (mixed <= Math.max(1, filled * MAX_MISTYPED)) return "PARAMETRIC_QUANTITATIVE";
  notify(
    `Column ${quote(heading)} is read as text because of values such as ${quote(values.find(isMixed)!)}. Give it a "type" in columns to settle that.`,
  );
  return "PARAMETRIC_QUALITATIVE";
}

import type { MeasureType } from "../../../model/measure-key.js";
import type { TimeZone } from "../../../model/time-zone.js";
import {
  countRows,
  isNullWord,
  isNumberCells,
  quote,
  sampleOf,
  writtenCells,
  type Raw,
} from "../columns/cells.js";
import { surveyOf } from "../columns/survey.js";
import type { RawColumn } from "../columns/table-builder.js";
import { isCode, isNumber } from "./numbers.js";
import { isDoubtfulDate, isTime, parseEpoch, parseTimeNumber } from "./times.js";

/** Headings under which a number of the right size is a date; and those under which it may be an epoch time. */
const DATE_HEADING =
  /(^|[^a-z])date|date$|datum|stamp|(test|creat|updat|modifi|start|finish|calibrat|inspect)ed.?(at|on)?$|[_ ]at$/i;
const TIME_HEADING = /^(?!.*(cycle|elapsed|duration|\bns\b|_ns)).*(time|zeit|epoch|^ts$|_ts$)/i;
const SERIAL_HEADING =
  /^(s\/?n|((dut|uut|unit|board).?)?serial(.?(num(ber)?|n[or]\.?))?|(part|lot).?(num(ber)?|no\.?)|serien.?(nummer|nr\.?)|(\d+ )?(teile)?identnummer|barcode)$/i;
const isRecent = (time: number): boolean => time >= Date.UTC(2000, 0) && time < Date.UTC(2050, 0);

/** Mistyped numbers may be this share of a column. More, and it is one of codes that are partly digits. */
const MAX_MISTYPED = 0.05;

/** A column with more different cells than this is first judged by a sample of this many. */
const SAMPLE = 500;

/** The sample settles a column that is clearly one of times, or clearly one of text. */
function typeOfSample(column: RawColumn, namesTime: boolean, zone: TimeZone): MeasureType | undefined {
  if (isNumberCells(column.cells) || column.cells.values.length <= SAMPLE) return undefined;
  const sample = sampleOf(column.cells, SAMPLE);
  const filled = countRows(sample, (value) => !isNullWord(value));
  if (filled < SAMPLE / 10 || countRows(sample, isNumber) > filled / 4) return undefined;
  const times = countRows(sample, (value) => (namesTime || !isDoubtfulDate(value)) && isTime(value, zone));
  if (times > filled * 0.75) return "DATETIME";
  // Under such a heading, `20250131T140509` is a time too.
  return times < filled / 4 && !namesTime ? "PARAMETRIC_QUALITATIVE" : undefined;
}

/** A type needs most of the column's cells, leaving aside such as `n/a`. */
export function inferType(column: RawColumn, zone: TimeZone, notify: (message: string) => void): MeasureType {
  const { heading } = column;
  if (SERIAL_HEADING.test(heading)) return "PARAMETRIC_QUALITATIVE";
  const namesDate = DATE_HEADING.test(heading);
  const namesTime = namesDate || TIME_HEADING.test(heading);
  const sampled = typeOfSample(column, namesTime, zone);
  if (sampled) return sampled;

  const { others, plainCount, examples } = surveyOf(column.cells);
  const { values } = others;
  const numbers = values.map(isNumber);
  const blanks = values.map((value, code) => !numbers[code] && isNullWord(value));
  const all = (test: (value: Raw) => boolean): boolean =>
    examples.every(test) && values.every((value, code) => blanks[code] || test(value));
  const filled = plainCount + countRows(others, (_, code) => !blanks[code]);
  if (filled === 0) return "PARAMETRIC_QUALITATIVE";
  if (all((value) => /^(true|false|wahr|falsch)$/i.test(String(value)))) return "CHECKBOX";
  if (all((value) => /^(pass|fail)(ed)?$/i.test(String(value)))) return "PASSFAIL";

  const isTimeNumber = (value: Raw): boolean =>
    isRecent(namesDate ? parseTimeNumber(value, zone) : parseEpoch(value)) || isNullWord(value);
  if (namesTime && all(isTimeNumber) && writtenCells(column.cells).values.every(isTimeNumber))
    return "DATETIME";
  const numberCount = plainCount + countRows(others, (_, code) => numbers[code]);
  if (numberCount * 2 <= filled) {
    const times = countRows(
      others,
      (value, code) => !numbers[code] && (namesTime || !isDoubtfulDate(value)) && isTime(value, zone),
    );
    return times * 2 >= filled ? "DATETIME" : "PARAMETRIC_QUALITATIVE";
  }
  if (values.some(isCode)) return "PARAMETRIC_QUALITATIVE";
  // `<0.01` is a reading out of range, and so as much a word as `overload` is.
  const isMixed = (value: Raw, code: number): boolean =>
    !numbers[code] && !blanks[code] && /^[^<>≤≥]*\d/.test(String(value));
  const mixed = countRows(others, isMixed);
  if (mixed === 0) return "PARAMETRIC_QUANTITATIVE";
  const hasMark = (value: Raw): boolean => /[.,]/.test(String(value));
  if (!examples.some(hasMark) && !values.some((value, code) => numbers[code] && hasMark(value)))
    return "PARAMETRIC_QUALITATIVE";
  if (mixed <= Math.max(1, filled * MAX_MISTYPED)) return "PARAMETRIC_QUANTITATIVE";
  notify(
    `Column ${quote(heading)} is read as text because of values such as ${quote(values.find(isMixed)!)}. Give it a "type" in columns to settle that.`,
  );
  return "PARAMETRIC_QUALITATIVE";
}

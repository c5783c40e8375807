// A title block says what holds for every row under it, such as the unit's serial number.
import type { Raw } from "../columns/cells.js";
import { means, meaningOf } from "../words.js";
import { filledCells, filledCount, isAllText, isApart, kindOf, type SheetLine } from "./lines.js";

export interface Title {
  key: string;
  value: Raw | undefined;
}

/** `Key: value` in one cell. A title may also use another delimiter than its table does. */
const INLINE = /^[#*/;'\s]*(\p{L}[^:=,;|\t]{0,40}?)\s*(?:[:=：]\s*[,;|\t]?|[,;|\t])\s*(.*?)[\s*,;|]*$/u;
const NEXT_PAIR = /(?:\s*[,;|\t]\s*|\s{2,})(?=\p{L}[\p{L} .#/_]{0,30}[:=：])/u;
const MAX_TITLE_LENGTH = 400;

/** These describe the export, and not what was tested. */
export const isAboutExport = (key: string): boolean =>
  /^(export|generat|print|created|page|source|note|report)/i.test(key);

const namesRole = (key: Raw | undefined): boolean =>
  means(
    key,
    "identifier",
    "timestamp",
    "date",
    "time",
    "result",
    "status",
    "station",
    "operator",
    "part_number",
    "work_order",
  );

function inlineTitles(cell: Raw): Title[] {
  if (typeof cell !== "string" || cell.length > MAX_TITLE_LENGTH) return [];
  return cell.split(NEXT_PAIR).flatMap((pair) => {
    const match = INLINE.exec(pair);
    // The colon of a time of day, a drive or a URL parts nothing.
    if (!match || /^[^:=,;]*(\d:\d|:[\\/])/.test(pair)) return [];
    return { key: match[1], value: match[2] || undefined };
  });
}

/** The keys and values on one line. Empty for a banner, such as a company's name. */
export function titlesOn(line: SheetLine): Title[] {
  const cells = filledCells(line);
  const titles: Title[] = [];
  for (const cell of cells) {
    const inline = inlineTitles(cell);
    const last = titles.at(-1);
    if (last && last.value === undefined && !/[:=：]$/.test(String(cell))) last.value = cell;
    else if (inline.length) titles.push(...inline);
    // The table's delimiter stood inside the value.
    else if (last) last.value = `${last.value} ${cell}`;
    else break;
  }
  if (titles.length) return titles;
  const isKey = (cell: Raw): boolean => kindOf(cell) === "text" && String(cell).length <= 40;
  const keys = cells.filter((_, at) => at % 2 === 0);
  const values = cells.filter((_, at) => at % 2 === 1);
  const isPairs =
    cells.length === 1
      ? namesRole(cells[0])
      : cells.length === 2 || (cells.length % 2 === 0 && keys.some(namesRole) && !values.some(meaningOf));
  if (!isPairs || !keys.every(isKey)) return [];
  return keys.map((key, at) => ({ key: String(key).replace(/^[#*\s]+/, ""), value: values[at] }));
}

/** A line of keys over a line of their values. */
export function isKeyLine(keys: SheetLine, values: SheetLine | undefined): boolean {
  return (
    values !== undefined &&
    !isApart(values, keys.number) &&
    isAllText(keys) &&
    filledCells(keys).filter(namesRole).length > 1 &&
    filledCount(values) <= filledCount(keys) &&
    !filledCells(values).some(namesRole)
  );
}

export function titlesIn(lines: SheetLine[]): Title[] {
  const titles: Title[] = [];
  for (let at = 0; at < lines.length; at++) {
    if (!isKeyLine(lines[at], lines[at + 1])) titles.push(...titlesOn(lines[at]));
    else {
      const keys = lines[at].cells;
      const values = lines[++at].cells;
      keys.forEach(
        (key, column) => key === undefined || titles.push({ key: String(key), value: values[column] }),
      );
    }
  }
  return titles;
}

/** Whether the lines are keys with values, one of which says something such as the serial number, and no table. */
export function isTitleBlock(lines: SheetLine[]): boolean {
  if (lines.length === 2 && isKeyLine(lines[0], lines[1])) return true;
  const isTableRow = (line: SheetLine): boolean => {
    const [first] = titlesOn(line);
    return first ? /\d$/.test(first.key) && filledCount(line) > 1 : filledCount(line) > 2;
  };
  const isKnown = ({ key, value }: Title): boolean =>
    namesRole(key) && (!meaningOf(value) || means(value, "result"));
  return !lines.some(isTableRow) && titlesIn(lines).some(isKnown);
}

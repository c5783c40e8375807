import { looseName } from "../../../model/catalog.js";
import { isNullWord, type Raw } from "../columns/cells.js";
import { means } from "../words.js";
import { filledCount, firstCell, isAllText, isApart, kindOf, type SheetLine } from "./lines.js";
import { isTitleBlock } from "./titles.js";

/** A title block longer than this needs `header-row`. */
export const MAX_TITLE_LINES = 60;

/** Headings may be numbers, such as sensors, years or frequencies; but then they ascend, or stand beside a name. */
function looksLikeData({ cells }: SheetLine, next: SheetLine | undefined): boolean {
  if (!next || cells.some((cell, column) => kindOf(cell) !== kindOf(next.cells[column]))) return false;
  if (cells.some((cell) => kindOf(cell) === "time" && String(cell).includes(":"))) return true;
  const shape = (cell: Raw | undefined): string => String(cell).replace(/\d+/g, "0");
  const texts = cells.flatMap((cell, column) => (kindOf(cell) === "text" ? column : []));
  if (texts.length)
    return (
      texts.length < cells.length &&
      /\d/.test(String(cells[texts[0]])) &&
      shape(cells[texts[0]]) === shape(next.cells[texts[0]])
    );
  return !cells.every(
    (cell, column) => /^\d+$/.test(String(cell)) && (column === 0 || +cell! > +cells[column - 1]!),
  );
}

/** A block of keys and values, an empty line, and then headings over a row with values. */
function isTableUnderTitle(lines: SheetLine[], at: number): boolean {
  const [above, headings, row] = lines.slice(at - 1, at + 2);
  return (
    isApart(headings, above.number) &&
    row !== undefined &&
    !isApart(row, headings.number) &&
    filledCount(headings) > 1 &&
    firstCell(headings) !== firstCell(lines[0]) &&
    isAllText(headings) &&
    row.cells.some((cell) => kindOf(cell) === "number") &&
    !isTitleBlock([headings, row]) &&
    isTitleBlock(lines.slice(0, at))
  );
}

/** Whether a line has the first of some headings, and mostly consists of them. */
export function comeAgain(headings: SheetLine["cells"], line: SheetLine): boolean {
  const first = headings.findIndex((heading) => heading !== undefined);
  if (headings.length < 2 || line.cells[first] !== headings[first]) return false;
  if (headings.every((heading, at) => heading === line.cells[at])) return true;
  const names = new Set(headings);
  const known = line.cells.filter((cell) => cell !== undefined && names.has(cell)).length;
  return known > 1 && known * 2 >= filledCount(line) && isAllText(line);
}

/** Where the headings stand among a file's first lines, or else where its data starts. */
export function findHeadings(lines: SheetLine[], wanted: string[]): { index: number; isData: boolean } {
  const top = lines.slice(0, MAX_TITLE_LINES);
  const widest = Math.max(...lines.map(filledCount));
  const hasWanted = (line: SheetLine): boolean => {
    const names = new Set(line.cells.map((cell) => looseName(String(cell))));
    return filledCount(line) * 2 > widest && wanted.every((name) => names.has(looseName(name)));
  };
  const named = wanted.length ? top.findIndex(hasWanted) : -1;
  if (named >= 0) return { index: named, isData: false };

  const hasValues = lines.slice(1).filter((line) => !isAllText(line)).length * 2 >= lines.length - 1;
  const isRemark = (line: SheetLine): boolean => /^(#.|\/\/)|:$/.test(String(firstCell(line)));
  const namesSerials = ({ cells }: SheetLine): boolean => cells.some((cell) => means(cell, "identifier"));
  const mayBeLimits = (line: SheetLine): boolean => !isAllText(line) && !namesSerials(line);
  let index = Math.max(
    0,
    top.findIndex((line) => filledCount(line) * 2 > widest),
  );
  const underTitle = top.findIndex((line, at) => at > 0 && isTableUnderTitle(lines, at));
  if (underTitle > 0) return { index: underTitle, isData: false };
  // A title can be nearly as wide as the table. The headings are then the first line that is wider.
  for (let next = index + 1; next < top.length; next++) {
    // The headings of a later block, however they have grown, do not make a title of the rows before them.
    if (next > index + 1 && comeAgain(top[index].cells, top[next])) break;
    const gain = filledCount(top[next]) - filledCount(top[index]);
    const hasGap = isApart(top[next], top[next - 1].number);
    const title = top.slice(index, next);
    const isBetter =
      gain > 0
        ? hasValues || hasGap
        : gain === 0 &&
          hasValues &&
          (title.every(isRemark) ||
            (namesSerials(top[next]) && title.every(mayBeLimits)) ||
            (hasGap && title.length > 1 && title.every(isAllText)));
    if (
      isBetter &&
      isAllText(top[next]) &&
      !top[next].cells.some((cell) => cell !== undefined && isNullWord(cell))
    )
      index = next;
    else if (gain > 0) break;
  }
  return { index, isData: looksLikeData(lines[index], lines[index + 1]) };
}

/** Whether a line under the headings holds nothing but the units of number columns. */
export function isUnitLine({ cells }: SheetLine, next: SheetLine | undefined): boolean {
  const isUnit = (cell: Raw, column: number): boolean =>
    /^(\[[^\d]*\]|\([^\d]*\))$/.test(String(cell)) ||
    (/^([\p{L}%°/²³·]{1,5}|-)$/u.test(String(cell)) &&
      (cell === "-" || !isNullWord(cell)) &&
      kindOf(next?.cells[column]) === "number");
  // A row of data whose values are all missing still has its serial number or time.
  const lacksName =
    next?.cells.some((cell, column) => /text|time/.test(kindOf(cell)) && cells[column] === undefined) ||
    (cells[0] === undefined && next?.cells[0] !== undefined);
  return (
    cells.every((cell, column) => cell === undefined || isUnit(cell, column)) &&
    (lacksName || /^[[(]/.test(String(cells[0])))
  );
}

/** Names each column once. Repeated headings take their names from a line above, if one tells them apart. */
export function nameColumns(headings: SheetLine["cells"], above: SheetLine[]): string[] {
  const textAt = (cells: SheetLine["cells"], column: number): string =>
    String(cells[column] ?? "").replace(/\s*[\n\t\u00a0]\s*/g, " ");
  const names = Array.from(headings, (_, column) => textAt(headings, column));
  const places = new Map<string, number[]>();
  names.forEach((name, column) => places.get(name)?.push(column) ?? places.set(name, [column]));
  for (const [name, columns] of places) {
    if (!name || columns.length < 2) continue;
    const telling = above.find(
      ({ cells }) =>
        columns.every((column) => kindOf(cells[column]) === "text") &&
        new Set(columns.map((column) => cells[column])).size === columns.length,
    );
    if (telling) for (const column of columns) names[column] = textAt(telling.cells, column);
  }
  return distinctNames(names);
}

/** Numbers the blank names, and the repeats of a name. */
export function distinctNames(names: string[]): string[] {
  const given = new Set(names);
  const taken = new Set<string>();
  const copies = new Map<string, number>();
  return names.map((name, column) => {
    const base = name || `Column ${column + 1}`;
    let free = base;
    while (taken.has(free) || (free !== name && given.has(free))) {
      copies.set(base, (copies.get(base) ?? 1) + 1);
      free = `${base} (${copies.get(base)})`;
    }
    taken.add(free);
    return free;
  });
}

import { OVERLOAD_RANGE } from "../../../model/overload.js";
import { isNumberCells, type AnyCells, type Cells, type NumberCells, type Raw } from "./cells.js";
import { hasExponent, NOT_WRITTEN, PLACES, respell } from "./spelling.js";

/** A column in brief: the cells that need a close look, and what stands for its plain numbers. */
export interface ColumnSurvey {
  others: Cells;
  plainCount: number;
  /** One plain number of each kind that tells something: any, a fraction, one like `1.234`, one unlike it. */
  examples: Raw[];
  /** Some plain number is as large as an overload code. */
  hasHugeNumbers: boolean;
}

const surveys = new WeakMap<NumberCells, ColumnSurvey>();

/** The first row with a number whose size and spelling pass a test, or -1. */
function firstRow(
  { numbers, spellings }: NumberCells,
  test: (size: number, spelling: number) => boolean,
): number {
  for (let row = 0; row < numbers.length; row++)
    if (!Number.isNaN(numbers[row]) && test(Math.abs(numbers[row]), spellings[row])) return row;
  return -1;
}

const hasPlaces = (spelling: number): boolean => spelling !== NOT_WRITTEN && (spelling & PLACES) > 0;

const isLikeThousands = (size: number, spelling: number): boolean =>
  (spelling & PLACES) === 3 && size >= 1 && size < 1000 && !hasExponent(spelling);

function hasWritten(spellings: Uint8Array): boolean {
  for (let row = 0; row < spellings.length; row++) if (hasPlaces(spellings[row])) return true;
  return false;
}

/** The count of the numbers that are below any overload code. */
function countReadings(numbers: Float64Array): number {
  const { least } = OVERLOAD_RANGE;
  let count = 0;
  for (let row = 0; row < numbers.length; row++) if (Math.abs(numbers[row]) < least) count++;
  return count;
}

function surveyNumbers(cells: NumberCells): ColumnSurvey {
  const { numbers, spellings, mark, others, otherRows } = cells;
  const readings = countReadings(numbers);
  const isFull = readings + otherRows.length === numbers.length;
  const plainCount = isFull
    ? readings
    : numbers.reduce((count, number) => count + Number(!Number.isNaN(number)), 0);
  const fraction = firstRow(cells, (size, spelling) => hasPlaces(spelling) || !Number.isInteger(size));
  const rows = [firstRow(cells, () => true), fraction];
  const isWritten = fraction >= 0 && (spellings[fraction] !== NOT_WRITTEN || hasWritten(spellings));
  if (isWritten) {
    const unlike = firstRow(
      cells,
      (size, spelling) => hasPlaces(spelling) && !isLikeThousands(size, spelling),
    );
    // Once the mark is clear, a number like `1.234` matters only beside cells with the other mark.
    rows.push(unlike, unlike < 0 || otherRows.length ? firstRow(cells, isLikeThousands) : -1);
  }
  const examples = rows.filter((row) => row >= 0).map((row) => respell(numbers[row], spellings[row], mark));
  return { others, plainCount, examples, hasHugeNumbers: plainCount > readings };
}

export function surveyOf(cells: AnyCells): ColumnSurvey {
  if (!isNumberCells(cells)) return { others: cells, plainCount: 0, examples: [], hasHugeNumbers: false };
  let survey = surveys.get(cells);
  if (!survey) surveys.set(cells, (survey = surveyNumbers(cells)));
  return survey;
}

import { OVERLOAD_RANGE } from "../../../model/overload.js";
import { isNumberCells, type AnyCells, type Cells, type NumberCells, type Raw } from "./cells.js";
import { hasExponent, NOT_WRITTEN, PLACES, respell } from "./spelling.js";

/** A column in brief: the cells that need a close look, and what stands for its plain numbers. */
export interface Survey {
  others: Cells;
  plainCount: number;
  /** One plain number of each kind that tells something: any, a fraction, one like `1.234`, one unlike it. */
  examples: Raw[];
  /** Some plain number is as large as an overload code. */
  hasHugeNumbers: boolean;
}

const surveys = new WeakMap<NumberCells, Survey>();

function surveyNumbers({ numbers, spellings, mark, others }: NumberCells): Survey {
  let plainCount = 0;
  let largest = 0;
  let any = -1;
  let fraction = -1;
  let likeThousands = -1;
  let unlikeThousands = -1;
  for (let row = numbers.length - 1; row >= 0; row--) {
    const size = Math.abs(numbers[row]);
    if (Number.isNaN(size)) continue;
    plainCount++;
    any = row;
    if (size > largest) largest = size;
    const spelling = spellings[row];
    const places = spelling & PLACES;
    if (spelling === NOT_WRITTEN) {
      if (fraction < 0 && !Number.isInteger(size)) fraction = row;
    } else if (places === 3 && size >= 1 && size < 1000 && !hasExponent(spelling)) likeThousands = row;
    else if (places > 0) unlikeThousands = row;
  }
  const examples = [any, fraction, likeThousands, unlikeThousands]
    .filter((row) => row >= 0)
    .map((row) => respell(numbers[row], spellings[row], mark));
  return { others, plainCount, examples, hasHugeNumbers: largest >= OVERLOAD_RANGE.least };
}

export function surveyOf(cells: AnyCells): Survey {
  if (!isNumberCells(cells)) return { others: cells, plainCount: 0, examples: [], hasHugeNumbers: false };
  let survey = surveys.get(cells);
  if (!survey) surveys.set(cells, (survey = surveyNumbers(cells)));
  return survey;
}

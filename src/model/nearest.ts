import { badRequest } from "./errors.js";

/** Longer text is compared by its start, which bounds the cost of a hostile attribute. */
const COMPARED_LENGTH = 80;
/** Where nothing is near, up to this many choices are listed. */
const MAX_LISTED = 20;

/** Each entry holds the words for one meaning. None is a misspelling of another entry's, however alike they look. */
const TERMS = [
  "avg average mean",
  "med median",
  "stdev stddev std sd sigma",
  "min minimum",
  "max maximum",
  "asc ascending",
  "desc descending",
  "previous last",
  "date day",
  "sec secs seconds",
  ...["mode", "sum", "lsl", "usl", "lcl", "ucl", "cp", "cpk", "cpm", "pp", "ppk", "ppm"],
];
const MEANINGS = new Map(TERMS.flatMap((term) => term.split(" ").map((word) => [word, term] as const)));

/** Two letters that have changed places count as one edit. */
function editDistance(a: string, b: string): number {
  let earlier: number[] = [];
  let previous = Array.from({ length: b.length + 1 }, (_, index) => index);
  for (let i = 1; i <= a.length; i++) {
    const current = [i];
    for (let j = 1; j <= b.length; j++) {
      const substitution = previous[j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1);
      const isSwapped = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      const swap = isSwapped ? earlier[j - 2] + 1 : Infinity;
      current[j] = Math.min(substitution, swap, previous[j] + 1, current[j - 1] + 1);
    }
    earlier = previous;
    previous = current;
  }
  return previous[b.length];
}

function wordsOf(text: string): string[] {
  const spaced = text.slice(0, COMPARED_LENGTH).replace(/(\p{Ll})(\p{Lu})/gu, "$1 $2");
  return spaced.toLowerCase().match(/[\p{L}\p{M}\p{N}]+/gu) ?? [];
}

/** What is left of each without the words that both begin or end with, which say nothing about the mistake. */
function difference(typedWords: string[], offeredWords: string[]): { typed: string; offered: string } {
  const shortest = Math.min(typedWords.length, offeredWords.length);
  let start = 0;
  while (start < shortest && typedWords[start] === offeredWords[start]) start++;
  let end = 0;
  while (start + end < shortest && typedWords.at(-1 - end) === offeredWords.at(-1 - end)) end++;
  const rest = (words: string[]): string => words.slice(start, words.length - end).join("");
  return { typed: rest(typedWords), offered: rest(offeredWords) };
}

/** How unlikely it is that one was written for the other: Infinity unless it is a slip, a synonym or a short form. */
function remoteness(typedWords: string[], offeredWords: string[]): number {
  const { typed, offered } = difference(typedWords, offeredWords);
  if (typed === offered || typed.replace(/ies$/, "y") === offered) return 0;
  if (MEANINGS.has(typed)) return MEANINGS.get(typed) === MEANINGS.get(offered) ? 0 : Infinity;
  const withoutDigits = (text: string): string => text.replace(/\d+/g, "0");
  if (withoutDigits(typed) === withoutDigits(offered)) return Infinity;
  const distance = editDistance(typed, offered);
  const isSlip = distance <= Math.min(0.4 * Math.max(typed.length, offered.length), 2);
  const isShortForm = typed === "" ? typedWords.length > 0 : typed.length >= 3 && offered.startsWith(typed);
  return isSlip || isShortForm ? distance : Infinity;
}

/** What `text` probably stands for. */
export function nearest(text: string, choices: Iterable<string>): string | undefined {
  const words = wordsOf(text);
  let best: string | undefined;
  let least = Infinity;
  for (const choice of choices) {
    const distance = remoteness(words, wordsOf(choice));
    if (distance >= least) continue;
    best = choice;
    least = distance;
  }
  return best;
}

/** A sentence, with a leading space, that offers what `text` probably stands for, or else lists a few choices. */
export function suggestion(text: string, valid: Iterable<string>): string {
  const choices = [...new Set(valid)];
  const best = nearest(text, choices);
  if (best !== undefined) return ` Did you mean "${best}"?`;
  if (choices.length === 0 || choices.length > MAX_LISTED) return "";
  return ` Choose from ${choices.map((choice) => `"${choice}"`).join(", ")}.`;
}

/** Matches `text` to one of `valid` in any letter case, or throws an error that names `attribute`. */
export function oneOf<T extends string>(text: unknown, valid: readonly T[], attribute: string): T {
  const wanted = String(text).trim().toLowerCase();
  const found = valid.find((value) => value.toLowerCase() === wanted);
  if (found !== undefined) return found;
  throw badRequest(
    `"${String(text)}" is not a valid ${attribute}.${suggestion(String(text), valid)}`,
    attribute,
  );
}

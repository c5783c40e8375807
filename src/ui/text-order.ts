const RIGHT_TO_LEFT = String.raw`[\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc]`;
const NAME_END = new RegExp(String.raw`${RIGHT_TO_LEFT}\P{L}*?(?=: | · )`, "gu");
const LEFT_TO_RIGHT_MARK = "\u200e";

/**
 * For a line that joins names and values with `: ` or ` · `. A Hebrew or Arabic name would draw the numbers after it
 * into its own direction, so that `-2.5 – -1` reads `1- – 2.5-`. Use it on screen only, never in a file.
 */
export const keepOrder = (line: string): string => line.replace(NAME_END, `$&${LEFT_TO_RIGHT_MARK}`);

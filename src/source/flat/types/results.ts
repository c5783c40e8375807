import { quote, type Cells, type Raw } from "../columns/cells.js";
import type { CheckedColumn } from "../options.js";

export const PASS =
  /^(p|pass(ed)?|ok(ay)?|y(es)?|t(rue)?|1|good|go|accept(ed)?|success|io|gut|ja?|wahr|oui|vrai|s[ií]|合格|[✓✔])$/;
export const FAIL =
  /^(f|fail(ed|ure)?|n(ot)?ok|ng|ko|no?|false|0|bad|nogo|reject(ed)?|nio|schlecht|nein|falsch|non|faux|不合格|[✗✘])$/;

/** Reads 1 for a pass, 0 for a fail and NaN for neither. */
export function resultReader({ pass, fail }: CheckedColumn): (value: Raw) => number {
  const fold = (value: Raw): string =>
    String(value)
      .normalize("NFKC")
      .toLowerCase()
      .replace(/^(-?\d+)[.,]0+$/, "$1");
  return (value) => {
    const text = fold(value);
    if (pass?.some((word) => fold(word) === text)) return 1;
    if (fail?.some((word) => fold(word) === text)) return 0;
    if (pass || fail) return pass && fail ? NaN : Number(!pass);
    const word = /\d/.test(text) ? text : text.replace(/[\s._-]/g, "");
    return PASS.test(word) ? 1 : FAIL.test(word) ? 0 : NaN;
  };
}

/** What to say where 1, true or yes was read as a pass, and may as well mean a fail. */
export function doubtAboutResults(
  heading: string,
  { values }: Cells,
  results: Float64Array,
): string | undefined {
  const known = values.filter((value) => !Number.isNaN(resultReader({})(value)));
  const areDigits = known.every((value) => /^[01]([.,]0+)?$/.test(String(value)));
  const areAnswers = known.every((value) => /^(t(rue)?|false|y(es)?|no?|ja|nein)$/i.test(String(value)));
  if (known.length === 0 || !(areDigits || areAnswers)) return undefined;
  const namesFail = /fail|defect|reject|error|scrap|fehler|ausschuss|\bn(g|ok)\b/i.test(heading);
  const passes = results.reduce((count, result) => count + Number(result === 1), 0);
  const fails = results.reduce((count, result) => count + Number(result === 0), 0);
  const isClear = !namesFail && (areAnswers || (/pass|ok|good|\bi\.?o\b/i.test(heading) && passes >= fails));
  if (isClear) return undefined;
  const yes = areDigits ? 1 : (known.find((value) => resultReader({})(value) === 1) ?? true);
  return `Column ${quote(heading)}: ${yes} was read as a pass, so ${fails} of ${passes + fails} fail. If it means a fail, set columns to ${JSON.stringify({ [heading]: { fail: [yes] } })}.`;
}

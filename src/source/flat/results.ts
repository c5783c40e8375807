import type { Raw } from "./cells.js";
import type { CheckedColumn } from "./options.js";

const PASS =
  /^(p|pass(ed)?|ok(ay)?|y(es)?|t(rue)?|1|good|go|accept(ed)?|success|io|gut|ja?|wahr|oui|vrai|s[ií]|合格|[✓✔])$/;
const FAIL =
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

import { fold, lowerCase, SPELLINGS } from "../../model/fold.js";
import type { Substitution } from "../database/letters.js";
import { sql, type Sql } from "../database/sql.js";
import type { QueryContext } from "./context.js";

/** Unicode's first three planes hold every character that has another case or form. */
const LAST_CHARACTER = 0x2ffff;

interface Variant extends Substitution {
  /** The letters and accents that it folds to. */
  pieces: string[];
}

const piecesOf = (text: string): string[] => [...fold(text).normalize("NFD")];

let variants: { forms: Variant[]; capitals: Variant[] } | undefined;

/** The characters beyond ASCII that folding changes, as this program's own Unicode tables have them. */
function findVariants(): NonNullable<typeof variants> {
  const forms: Variant[] = [];
  const capitals: Variant[] = [];
  for (let code = 0x80; code <= LAST_CHARACTER; code++) {
    const from = String.fromCodePoint(code);
    const form = from.normalize("NFKC");
    const to = form === from ? lowerCase(from) : form;
    if (to !== from) (form === from ? capitals : forms).push({ from, to, pieces: piecesOf(from) });
  }
  return { forms, capitals };
}

/**
 * `fold` in SQL, for comparing a text with the `sought` ones. Engines disagree on case, so they are told what to
 * replace. Characters that cannot become any part of what is sought may stay as they are.
 */
export function folded({ dialect, reading }: QueryContext, text: Sql, sought: string[]): Sql {
  if (!reading.schema.canFold) return dialect.lower(text);
  const { letters } = dialect;
  const { forms, capitals } = (variants ??= findVariants());
  const wanted = new Set(sought.flatMap(piecesOf));
  // An accent joins the letter before it. So every accent matters, and where a search starts with one, every letter.
  const startsWithAccent = sought.some((one) => /^\p{M}/u.test(fold(one)));
  const matters = ({ to, pieces }: Variant): boolean =>
    startsWithAccent || /^\p{M}/u.test(to) || pieces.some((piece) => wanted.has(piece));

  let general = letters.lower(letters.normalize(text, () => forms.filter(matters)));
  const raised = capitals.filter(matters);
  if (raised.length) {
    const side = (name: keyof Substitution): string => raised.map((capital) => capital[name]).join("");
    general = letters.translate(general, side("from"), side("to"));
  }
  for (const [from, to] of SPELLINGS) {
    if (wanted.has(to[0])) general = sql`replace(${general}, ${from}, ${to})`;
  }
  return sql`(CASE WHEN ${letters.isAscii(text)} THEN ${letters.lower(text)} ELSE ${general} END)`;
}

/** A sought text, to compare with what `folded` gives. */
export const foldedLiteral = ({ reading }: QueryContext, text: string): string =>
  reading.schema.canFold ? fold(text) : text.toLowerCase();

/** Whether a text is one of some others, but for case, width and form. */
export function isAmongFolded(context: QueryContext, text: Sql, others: string[]): Sql {
  return context.isAmong(
    folded(context, text, others),
    others.map((other) => foldedLiteral(context, other)),
  );
}

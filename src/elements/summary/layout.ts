// What the user has chosen in a summary, and the rows that follow from it.
import type { Attempts } from "../../model/execution/result.js";
import { fold } from "../../model/fold.js";
import { isRecord } from "../../model/plain.js";
import { ATTEMPTS, type SummaryRow } from "../../model/summary.js";
import { boundedWidth } from "../../ui/table/widths.js";
import { COLUMNS } from "./columns.js";
import { worstFirst } from "./ranking.js";
import { processName, type Wording } from "./wording.js";

export interface SummaryLayout {
  /** Without it, the worst come first. */
  sort?: { column: string; descending: boolean };
  attempts?: Attempts;
  /** Empty for all processes. */
  process?: string;
  widths: Record<string, number>;
}

/** A layout as a view holds it, which may be anything. */
export function readLayout(saved: unknown): SummaryLayout {
  const { sort, attempts, process, widths } = isRecord(saved) ? saved : ({} as Record<string, unknown>);
  const sorted = isRecord(sort) && COLUMNS.find(({ id, value }) => value && id === sort.column);
  const sized = COLUMNS.flatMap(({ id }) => {
    const width = isRecord(widths) && widths[id];
    return typeof width === "number" && width > 0 ? [[id, boundedWidth(width)]] : [];
  });
  return {
    sort: sorted ? { column: sorted.id, descending: sort.descending === true } : undefined,
    attempts: ATTEMPTS.find((name) => name === attempts),
    process: typeof process === "string" ? process : undefined,
    widths: Object.fromEntries(sized),
  };
}

/** The rows that hold every word of `search`, in order. Blanks come last in both directions, and ties worst first. */
export function arrangeRows(
  rows: SummaryRow[],
  sort: SummaryLayout["sort"],
  search: string,
  wording: Wording,
): SummaryRow[] {
  const words = fold(search).split(/\s+/).filter(Boolean);
  const matches = (row: SummaryRow): boolean => {
    const text = fold(`${row.name} ${row.field} ${processName(wording, row)}`);
    return words.every((word) => text.includes(word));
  };
  const ranked = worstFirst(words.length ? rows.filter(matches) : rows);
  if (!sort) return ranked;
  const column = COLUMNS.find(({ id }) => id === sort.column)!;
  const { compare } = new Intl.Collator(wording.formatter.settings.locale, { numeric: true });
  return ranked
    .map((row) => ({ row, value: column.value!(row, wording) }))
    .sort(({ value: a }, { value: b }) => {
      if (a === null || b === null) return Number(a === null) - Number(b === null);
      const order = typeof a === "number" ? a - Number(b) : compare(a, String(b));
      return sort.descending ? -order : order;
    })
    .map(({ row }) => row);
}

// What "worst first" means.
import type { SummaryRow } from "../../model/summary.js";
import { phrase } from "../../ui/translate.js";

/** The usual demand on a process: four sigmas between its mean and the nearer limit. */
export const CAPABLE = 1.33;

export const WORST_FIRST = phrase(
  "Most failures first. Then measures that could not be read, Ppk below 1.33, shifts, measures that were not judged, and the rest by Ppk.",
);

export const isLoading = ({ n, error }: SummaryRow): boolean => n === null && !error;

interface Rank {
  tier: number;
  /** Within a tier, the lowest is the worst. */
  score: number;
}

/** A row takes the first tier that gives it a score. */
const TIERS: ((row: SummaryRow) => number | false)[] = [
  ({ failed }) => !!failed && -failed,
  ({ error }) => !!error && 0,
  ({ ppk }) => ppk !== null && ppk < CAPABLE && ppk,
  ({ shift }) => !!shift && shift.p,
  ({ judged, warnings, reason, n }) =>
    judged === 0 && (reason === "NO_LIMITS" ? -warnings.length : n ? 1 : 2),
  ({ ppk }) => ppk ?? false,
  (row) => Number(isLoading(row)),
];

function rankOf(row: SummaryRow): Rank {
  const tier = TIERS.findIndex((scoreOf) => scoreOf(row) !== false);
  return { tier, score: TIERS[tier](row) as number };
}

export function worstFirst(rows: SummaryRow[]): SummaryRow[] {
  return rows
    .map((row) => ({ row, ...rankOf(row), ppk: row.ppk ?? Number.MAX_VALUE }))
    .sort((a, b) => a.tier - b.tier || a.score - b.score || a.ppk - b.ppk)
    .map(({ row }) => row);
}

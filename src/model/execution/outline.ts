// How a pivot table lays out its result beyond the definition: collapsed groups, top rows, shares and a scale.
import { oneOf } from "../nearest.js";
import { listOf, malformed, maybe, numberOf, objectAt, textOf } from "./json.js";

export const SHARES = ["row", "column", "total"] as const;
export type ShareOf = (typeof SHARES)[number];

/** A group of rows, by its elements from the outermost on. */
export type GroupPath = (string | null)[];

/** Keeps the elements of the first row attribute that have the highest or lowest rollup of a measure, with ties. */
export interface Ranking {
  count: number;
  isBottom: boolean;
  /** A local identifier. */
  measure: string;
}

export interface Outline {
  /** The `toggled` groups are the other way round from all the rest. */
  groups?: { areCollapsed: boolean; toggled: GroupPath[] };
  ranking?: Ranking;
  shareOf?: ShareOf;
  hasScale?: boolean;
}

/** What came of an outline. */
export interface OutlineResult {
  ranked?: { shown: number; of: number };
  /** For each measure, whether its values are now shares. */
  shared?: boolean[];
  /** Each measure's least and greatest value in the finest rows shown, which keep `depth` attributes. */
  scale?: { depth: number; ranges: ([number, number] | null)[] };
}

export function readRankCount(input: unknown, part: string): number {
  const count = numberOf(input, part, true);
  if (count < 1) throw malformed(input, part, "a whole number from 1");
  return count;
}

export function readRanking(input: unknown): Ranking {
  const { count, isBottom, measure } = objectAt(input, "ranking");
  return {
    count: readRankCount(count, "count"),
    isBottom: isBottom === true,
    measure: textOf(measure, "measure"),
  };
}

export const readPaths = (input: unknown): GroupPath[] =>
  listOf(input, "toggled").map((path) =>
    listOf(path, "toggled").map((element) => (element === null ? null : String(element))),
  );

export function readOutline(input: unknown): Outline {
  const { groups, ranking, shareOf, hasScale } = objectAt(input, "outline");
  return {
    groups: maybe(groups, (given) => {
      const { areCollapsed, toggled } = objectAt(given, "groups");
      return { areCollapsed: areCollapsed === true, toggled: readPaths(toggled) };
    }),
    ranking: maybe(ranking, readRanking),
    shareOf: maybe(shareOf, (given) => oneOf(given, SHARES, "shareOf")),
    hasScale: hasScale === true,
  };
}

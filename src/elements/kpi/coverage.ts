// Whether the two periods that a KPI compares are both whole. A week so far is no match for a whole week.
import type { DateSpan } from "../../model/execution/date-range.js";
import type { ComparedDates } from "../../model/execution/result.js";
import { DAY } from "../../model/time-zone.js";
import { execute } from "../../state/execution.js";
import type { MeasuresStore } from "../../state/store.js";
import type { MeasuresElement } from "../../ui/measures-element.js";

export interface Coverage extends ComparedDates {
  /** The first record's time, if that is well into one of the periods. */
  dataBegins?: number;
  /** The last record's time, if that is well before the end of one. */
  dataEnds?: number;
  /** The current period has not ended. */
  isRunning: boolean;
}

export async function coverageOf(
  store: MeasuresStore,
  dates: ComparedDates,
  signal: AbortSignal,
): Promise<Coverage> {
  const { field, current, earlier } = dates;
  // Without filters: a station that began late leaves no gap in the data.
  const measures = ["min", "max"].map((aggregation) => ({ item: field, aggregation }));
  const result = await execute(store, { measures, dimensions: [["measureGroup"]] }, { signal });
  const [first, last] = ((await result.readAll()).data as (number | null)[]).map((time) => time ?? NaN);
  // No line starts on the stroke of midnight.
  const slack = Math.min(DAY, (current.to - current.from) / 2);
  const beginsLate = ({ from, to }: DateSpan): boolean => first >= from + slack && first < to;
  const endsEarly = ({ from, to }: DateSpan): boolean => last >= from && last < to - slack;
  return {
    ...dates,
    dataBegins: [current, earlier].some(beginsLate) ? first : undefined,
    dataEnds: [current, earlier].some(endsEarly) ? last : undefined,
    isRunning: current.from <= Date.now() && Date.now() < current.to,
  };
}

/** In words, each way in which the periods are only partly covered. */
export function gapsOf({ t, formatter }: MeasuresElement, coverage: Coverage): string[] {
  const { dataBegins, dataEnds, isRunning, isClipped } = coverage;
  const day = (time: number): string => formatter.day(time);
  return [
    dataBegins !== undefined && t("the data begins on {date}", { date: day(dataBegins) }),
    dataEnds !== undefined && t("the data ends on {date}", { date: day(dataEnds) }),
    dataEnds === undefined && isRunning && t("the period has not ended"),
    isClipped && t("another filter cuts the period short"),
  ].filter((gap) => gap !== false);
}

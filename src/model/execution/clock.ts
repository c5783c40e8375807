import { MINUTE } from "../time-zone.js";

/**
 * The present, no more exact than the relative dates in `json` need, so that equal requests share their answer
 * for a while. In every zone, hours and days begin on a quarter of an hour.
 */
export function clockTick(json: unknown): number {
  const step = /"granularity":"[^"]*minute"/i.test(JSON.stringify(json)) ? MINUTE : 15 * MINUTE;
  return Math.floor(Date.now() / step) * step;
}

/** Undefined for filters that do not depend on the present. */
export function clockFor(filters: object[]): number | undefined {
  return filters.some((filter) => "relativeDateFilter" in filter) ? clockTick(filters) : undefined;
}

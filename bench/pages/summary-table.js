export const UNITS = 10_000;
export const MEASURE_NAMES = Array.from({ length: 1000 }, (_, index) => `m${index}`);
const STATIONS = 11;

/** Each measure's readings, roughly normal and to four places. One in fifty shifts by a sigma partway. */
export function summaryColumns() {
  let state = 1;
  const uniform = () => (state = (Math.imul(state, 1_664_525) + 1_013_904_223) >>> 0) / 2 ** 32;
  const noise = () => (uniform() + uniform() + uniform() + uniform() - 2) * Math.sqrt(3);
  return MEASURE_NAMES.map((_, measure) =>
    new Float64Array(UNITS).map((_, unit) => {
      const shift = measure % 50 === 0 && unit >= 0.6 * UNITS ? 1 : 0;
      return Math.round((50 + shift + noise()) * 1e4) / 1e4;
    }),
  );
}

export const stationOf = (unit) => `ST-${unit % STATIONS}`;

// Where a histogram's bins lie.
import { gaugeOf, type Gauge } from "./gauge-step.js";
import { quantile } from "./moments.js";

export interface Span {
  low: number;
  high: number;
}

export interface Binning {
  /** From at or below the least value to above the greatest. */
  edges: number[];
  /** How far the middle of a bin's possible values lies below the middle of its edges. */
  offset: number;
}

const SAMPLE_SIZE = 5000;
/** A value is far out beyond this many widths of the central span. For normal data that is six sigmas. */
const FENCE = 4;
/** Beyond this share of the values, those far out are a second population and keep their bins. */
const MOST_OUTLIERS = 0.15;
/** Outliers are set aside only where they would squeeze the rest into a third of the axis or less. */
const SQUEEZE = 3;
/** With more steps than this in a bin, one more or fewer does not show. */
const MANY_STEPS = 50;
const ROUND_FACTORS = [1, 2, 5, 10];

/** As many values as fit in `room`, picked by the golden ratio so that no cycle in the data can bias them. */
export function sampleOf(
  values: Float64Array,
  room: Float64Array = new Float64Array(SAMPLE_SIZE),
): Float64Array {
  if (values.length <= room.length) {
    room.set(values);
    return room.subarray(0, values.length);
  }
  for (let index = 0; index < room.length; index++) {
    const turns = index * 0.618033988749895;
    room[index] = values[Math.floor((turns - Math.floor(turns)) * values.length)];
  }
  return room;
}

/** The quartiles. Where most values are equal, those are too, and a wider share must give the scale. */
export function centralSpan(sorted: Float64Array): Span | undefined {
  for (const share of [0.25, 0.1, 0.02]) {
    const span = { low: quantile(sorted, share), high: quantile(sorted, 1 - share) };
    if (span.high > span.low) return span;
  }
  return undefined;
}

/** The span of the values within `fences`, and how many lie outside. */
export function spanWithin(values: Float64Array, fences: Span): Span & { outside: number } {
  let low = Infinity;
  let high = -Infinity;
  let outside = 0;
  for (let index = 0; index < values.length; index++) {
    const value = values[index];
    if (value < fences.low || value > fences.high) {
      outside++;
      continue;
    }
    if (value < low) low = value;
    if (value > high) high = value;
  }
  return { low, high, outside };
}

/** The span of the values without their far outliers. */
export function bodyOf(values: Float64Array, whole: Span): Span {
  const central = centralSpan(sampleOf(values).sort());
  if (!central) return whole;
  const reach = FENCE * (central.high - central.low);
  const body = spanWithin(values, { low: central.low - reach, high: central.high + reach });
  const isSqueezed = whole.high - whole.low > SQUEEZE * (body.high - body.low);
  return isSqueezed && body.outside <= MOST_OUTLIERS * values.length ? body : whole;
}

/** The least of 1, 2 or 5 times a power of ten that is near `rough` and not below `finest`. */
function roundWidth(rough: number, finest: number): number {
  const power = 10 ** Math.floor(Math.log10(rough));
  return (
    ROUND_FACTORS.find((factor) => factor * power * 1.5 >= rough && factor * power >= finest * 0.999)! * power
  );
}

function edgesOver({ low, high }: Span, origin: number, width: number): number[] {
  const edge = (place: number): number => Number((origin + place * width).toPrecision(15));
  let first = Math.floor(low / width - origin / width) + 1;
  while (edge(first) > low) first--;
  const edges = [edge(first)];
  while (edges.at(-1)! <= high) edges.push(edge(first + edges.length));
  return edges;
}

const isWhole = (ratio: number): boolean => Math.abs(ratio - Math.round(ratio)) < 1e-6;

/** Every bin holds the same number of the gauge's steps. Otherwise the bars would form a comb. */
function gaugeBinning(span: Span, rough: number, gauge: Gauge, sample: Float64Array): Binning {
  const { step, origin } = gauge;
  const round = roundWidth(Math.max(rough, step), step);
  const width = isWhole(round / step) ? round : step * roundWidth(Math.max(1, rough / step), 1);
  if (sample.every((value) => isWhole(value / step)))
    return { edges: edgesOver(span, 0, width), offset: step / 2 };
  // Values that scatter around their level need edges midway between levels.
  return { edges: edgesOver(span, origin - step / 2, width), offset: 0 };
}

/** Bins of about `rough` width over a span, never finer than `resolution`, the last decimal that was recorded. */
export function binningOf(values: Float64Array, span: Span, rough: number, resolution: number): Binning {
  // Bins must stay wider than what fifteen digits can tell apart.
  const finest = Math.max(resolution, Math.abs(span.low) * 1e-13, Math.abs(span.high) * 1e-13);
  const wanted = Math.max(rough || resolution || Math.abs(span.low) / 100, finest) || 1;
  const sample = sampleOf(values).filter((value) => value >= span.low && value <= span.high);
  const gauge = gaugeOf(sample);
  // Two levels are a step apart, however far that is.
  const hasLevels = gauge && span.high - span.low > 1.5 * gauge.step;
  if (hasLevels && gauge.step >= finest * 0.999 && wanted < MANY_STEPS * gauge.step)
    return gaugeBinning(span, wanted, gauge, sample);
  return { edges: edgesOver(span, 0, roundWidth(wanted, finest)), offset: resolution / 2 };
}

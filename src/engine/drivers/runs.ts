// Failures that come in runs are not independent trials: whichever lot was in use during a long run looks guilty.
import { logFisher, logOneSided, minus } from "./association.js";
import { BLANK, isPeriod, WITH, type Candidate } from "./candidates.js";
import { divided, strataCount, within, type Strata } from "./strata.js";
import { isTimed, type Subjects } from "./subjects.js";

/** The numbers of preceding units that a unit's result is set against. */
const WINDOWS = [1, 2, 4, 8, 16, 32, 64, 128, 256];
/** The z scores at which runs are evident, likely, and hinted at. One pair of rare failures in a row scores about 1. */
const [EVIDENT, LIKELY, HINTED] = [2.3, 1.6, 0.8];
const MANY_OUTBREAKS = 5;
const SHORTEST_RUN = 4;
/** Units since the last failure are classed as 1, 2, 3 to 4, 5 to 8, 9 to 16, and more. */
const HISTORY_CLASSES = 6;
/** A trait is interleaved if its mean correlation with that of the preceding units is below this. */
const INTERLEAVED = 0.05;

const everyone = (): boolean => true;

/** Each kept subject's value less the mean of those in its stratum, in `order`. */
function residuals(
  order: Int32Array,
  values: Uint8Array,
  strata: Strata,
  keeps: (subject: number) => boolean,
): Float64Array {
  const count = strataCount(strata);
  const [sizes, sums] = [new Int32Array(count), new Int32Array(count)];
  for (let subject = 0; subject < values.length; subject++) {
    if (!keeps(subject)) continue;
    sizes[strata[subject]]++;
    sums[strata[subject]] += values[subject];
  }
  const kept = new Float64Array(values.length);
  let length = 0;
  for (let at = 0; at < order.length; at++) {
    const subject = order[at];
    if (keeps(subject)) kept[length++] = values[subject] - sums[strata[subject]] / sizes[strata[subject]];
  }
  return kept.subarray(0, length);
}

/**
 * The sum of the autocorrelations at the lags up to `window`. Its z score is normalised by its own terms, so that it
 * holds for rare failures and for rates that differ between strata.
 */
function correlation(series: Float64Array, window: number): { sum: number; z: number } {
  let [preceding, products, squaredProducts, squares] = [0, 0, 0, 0];
  for (let at = 0; at < series.length; at++) {
    const product = series[at] * preceding;
    products += product;
    squaredProducts += product * product;
    squares += series[at] * series[at];
    preceding += series[at] - (at >= window ? series[at - window] : 0);
  }
  return squaredProducts > 0
    ? { sum: products / squares, z: products / Math.sqrt(squaredProducts) }
    : { sum: 0, z: 0 };
}

/** The window in which a series most clearly follows itself, if it does in any. */
function clearestWindow(series: Float64Array, leastZ: number): number | undefined {
  const windows = WINDOWS.filter((window) => window * 8 <= series.length);
  const scores = windows.map((window) => correlation(series, window).z);
  const best = Math.max(...scores);
  return best > leastZ ? windows[scores.indexOf(best)] : undefined;
}

/** Runs cannot favour a trait that comes and goes from one unit to the next. */
const isInterleaved = (trait: Float64Array): boolean =>
  [1, 16].every((lags) => correlation(trait, lags).sum / lags < INTERLEAVED);

/** The best of several tests, corrected for `tries`. It never makes a candidate stronger. */
function retested(candidate: Candidate, statistics: number[], tries = statistics.length): Candidate {
  const logP = Math.max(
    candidate.logP,
    logOneSided(Math.max(...statistics)) + Math.log(tries) + candidate.penalty,
  );
  return { ...candidate, logP, logRank: logP };
}

/**
 * One run, too few to show that runs are the rule, can fill a small work order. Where a run holds half of a trait's
 * failures, this tests the trait with the run counted as one failure. A trait that holds nearly every failure is spared.
 */
export function discountLoneRun(candidate: Candidate, subjects: Subjects, order: Int32Array): Candidate {
  const { sides, group, all, penalty } = candidate;
  const { failed } = subjects;
  if (!isTimed(subjects) || isPeriod(candidate) || all.failed - group.failed < SHORTEST_RUN) return candidate;
  let longest = 0;
  for (let at = 0, length = 0; at < order.length; at++) {
    const subject = order[at];
    length = failed[subject] && sides[subject] === WITH ? length + 1 : 0;
    longest = Math.max(longest, length);
  }
  if (longest < SHORTEST_RUN || 2 * longest < group.failed) return candidate;
  const repeats = { units: longest - 1, failed: longest - 1 };
  const logP = logFisher(minus(group, repeats), minus(all, repeats)) + penalty;
  return { ...candidate, logP: Math.max(candidate.logP, logP) };
}

/** Judges candidates in the light of the subjects that precede each in `order`, which `runOrder` gives. */
export class RunCheck {
  private readonly failed: Uint8Array;
  /** A file without times that is sorted by result has lost its order. */
  private readonly hasOrder: boolean;
  private readonly history: Uint8Array;

  constructor(
    subjects: Subjects,
    private readonly order: Int32Array,
  ) {
    const { failed } = subjects;
    this.failed = failed;
    this.history = new Uint8Array(failed.length);
    let changes = 0;
    for (let at = 0, since = Infinity; at < order.length; at++) {
      const subject = order[at];
      this.history[subject] = since > 16 ? HISTORY_CLASSES - 1 : 32 - Math.clz32(since - 1);
      since = failed[subject] ? 1 : since + 1;
      if (subject > 0 && failed[subject] !== failed[subject - 1]) changes++;
    }
    this.hasOrder = changes > 1 || isTimed(subjects);
  }

  /**
   * Whether there are runs that the strata do not account for. Those among a suspect's own units count only if there
   * is a hint of them elsewhere too, since a bad lot may well have a bad end.
   */
  hasRuns(strata: Strata, suspect?: Candidate): boolean {
    if (!this.hasOrder) return false;
    const elsewhere = residuals(
      this.order,
      this.failed,
      strata,
      (subject) => suspect?.sides[subject] !== WITH,
    );
    if (clearestWindow(elsewhere, EVIDENT)) return true;
    if (!suspect || !this.isHinted((subject) => suspect.sides[subject] !== WITH)) return false;
    return Boolean(clearestWindow(residuals(this.order, this.failed, strata, everyone), LIKELY));
  }

  /**
   * Whether there are more runs than the outbreaks among the strata. The outbreaks have taken the longest runs away, so
   * less evidence will do in stratum 0, and the less the more of them there are.
   */
  hasRunsBeyond(outbreaks: number, strata: Strata): boolean {
    const isBackground = (subject: number): boolean => strata[subject] === 0;
    if (outbreaks >= MANY_OUTBREAKS && this.isHinted(isBackground)) return true;
    return (
      Boolean(clearestWindow(residuals(this.order, this.failed, strata, isBackground), LIKELY)) ||
      this.hasRuns(strata)
    );
  }

  private isHinted(among: (subject: number) => boolean): boolean {
    return (
      correlation(residuals(this.order, this.failed, new Uint8Array(this.failed.length), among), 1).z > HINTED
    );
  }

  /**
   * Gives a function that tests a candidate again, among units that are equally far from the last failure. A run then
   * counts about once, while failures that are scattered through a bad lot each count in full. Slower swings in the
   * rate, beyond that of the `strongest` candidate, widen the variance as in Newey and West's estimate.
   */
  retester(slices: Uint8Array, strongest?: Candidate): (candidate: Candidate) => Candidate {
    const { failed, history } = this;
    const known = divided(history, 2, (subject) => Number(strongest?.sides[subject] === WITH));
    const swings = residuals(this.order, failed, known, everyone);
    // The clearest window holds about two thirds of a correlation that dies away evenly, and twice that most of it.
    const window = 2 * (clearestWindow(swings, 1) ?? 0);
    const swing = window ? Math.max(correlation(swings, window).sum, correlation(swings, window / 2).sum) : 0;
    return (candidate) => {
      const holds = candidate.sides.map((side) => Number(side === WITH));
      const overall = residuals(this.order, holds, new Uint8Array(failed.length), everyone);
      if (isInterleaved(overall)) return candidate;
      const inflation = window ? 1 + 2 * swing * Math.max(0, correlation(overall, window).sum / window) : 1;
      const statistics = this.statistics(candidate.sides, inflation);
      // Where several lots are open at once, a run hits them alike, so those of one time can be compared directly.
      const isMixed = isInterleaved(residuals(this.order, holds, slices, everyone));
      return retested(
        candidate,
        isMixed ? [...statistics, within(candidate, failed, slices).statistic] : statistics,
      );
    };
  }

  /**
   * Tests an outbreak against the runs of stratum 0. Setting the other `outbreaks` aside flatters it, the more the more
   * there are. Simulated runs without a cause show that the square of their number makes up for it.
   */
  retestOutbreak(outbreak: Candidate, outbreaks: number, strata: Strata): Candidate {
    const sides = outbreak.unfittedSides!.map((side, subject) =>
      side === WITH || !strata[subject] ? side : BLANK,
    );
    return retested(outbreak, this.statistics(sides, 1), 2 * outbreaks ** 2);
  }

  /** A cause may start more runs, or only make them longer, so units are compared after passes alone, and all. */
  private statistics(all: Uint8Array, inflation: number): number[] {
    const { failed, history } = this;
    const afterPasses = all.map((side, subject) => (history[subject] ? side : BLANK));
    return [afterPasses, all].map((sides) => within({ sides }, failed, history, inflation).statistic);
  }
}

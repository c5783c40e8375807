// The arithmetic of a balanced, crossed gauge study.
import type { AnovaRow, GaugeFigures, GaugeStudy } from "../../model/studies.js";
import { chiSquareQuantile, fTail } from "../statistics/distributions.js";
import { momentsOf } from "../statistics/moments.js";
import { spreadFactors } from "../statistics/sigma.js";
import { sumOf } from "./group-tests.js";

/** An interaction with a larger p-value is pooled with the error. */
const POOLING_P = 0.05;
/** The tables of range factors end here. */
const MAX_RANGE_TRIALS = 25;

/** By part, operator and trial. */
type Readings = number[][][];
type Squares = Pick<AnovaRow, "freedom" | "sumOfSquares" | "meanSquare">;

const momentsIn = (values: number[]) => momentsOf(Float64Array.from(values));
const meanOf = (values: number[]): number => momentsIn(values).mean;
const squaresOf = (sumOfSquares: number, freedom: number): Squares => ({
  freedom,
  sumOfSquares,
  meanSquare: freedom ? sumOfSquares / freedom : 0,
});

function sumsOfSquares(readings: Readings): Record<AnovaRow["source"], Squares> {
  const [parts, operators, trials] = [readings.length, readings[0].length, readings[0][0].length];
  const cells = readings.map((part) => part.map(meanOf));
  const ofParts = cells.map(meanOf);
  const ofOperators = cells[0].map((_, operator) => meanOf(cells.map((part) => part[operator])));
  const center = meanOf(ofParts);
  const around = (mean: number, values: number[]): number => sumOf(values, (value) => (value - mean) ** 2);
  const interactions = cells.flatMap((means, part) =>
    means.map((mean, operator) => mean - ofParts[part] - (ofOperators[operator] - center)),
  );
  return {
    part: squaresOf(operators * trials * around(center, ofParts), parts - 1),
    operator: squaresOf(parts * trials * around(center, ofOperators), operators - 1),
    interaction: squaresOf(trials * around(0, interactions), (parts - 1) * (operators - 1)),
    error: squaresOf(
      sumOf(readings.flat(), (cell) => around(meanOf(cell), cell)),
      parts * operators * (trials - 1),
    ),
  };
}

function rowOf(source: AnovaRow["source"], squares: Squares, against?: Squares): AnovaRow {
  if (!against?.meanSquare) return { source, ...squares, statistic: null, p: null };
  const statistic = squares.meanSquare / against.meanSquare;
  return { source, ...squares, statistic, p: fTail(statistic, squares.freedom, against.freedom) };
}

/** Graybill and Wang's interval for the root of a weighted sum of mean squares. It is exact for one of them. */
function sigmaInterval(terms: (Squares & { weight: number })[], tail: number): [number, number] {
  const used = terms.filter(({ freedom }) => freedom > 0);
  const variance = sumOf(used, ({ weight, meanSquare }) => weight * meanSquare);
  const reach = (share: number): number =>
    Math.hypot(
      ...used.map(
        ({ weight, meanSquare, freedom }) =>
          weight * meanSquare * (freedom / chiSquareQuantile(share, freedom) - 1),
      ),
    );
  return [Math.sqrt(variance - reach(tail)), Math.sqrt(variance + reach(1 - tail))];
}

export function gaugeAnova(
  readings: Readings,
  tail: number,
): Pick<GaugeStudy, "anova" | "pooled" | "intervals"> & { sigmas: GaugeFigures } {
  const [parts, operators, trials] = [readings.length, readings[0].length, readings[0][0].length];
  const { part, operator, interaction, error } = sumsOfSquares(readings);
  const interactionRow = rowOf("interaction", interaction, error);
  const pooled = operators > 1 && (interactionRow.p ?? Number(!interaction.meanSquare)) > POOLING_P;
  const repeats = pooled
    ? squaresOf(interaction.sumOfSquares + error.sumOfSquares, interaction.freedom + error.freedom)
    : error;
  const beneath = pooled || operators === 1 ? repeats : interaction;
  const excess = (upper: Squares, lower: Squares, size: number): number =>
    Math.max(0, upper.meanSquare - lower.meanSquare) / size;
  const between = excess(operator, beneath, parts * trials) + excess(beneath, repeats, trials);
  const ofParts = excess(part, beneath, operators * trials);
  const grr = Math.sqrt(repeats.meanSquare + between);

  const share = operators > 1 ? 1 / (parts * trials) : 0;
  const interactionShare = beneath === repeats ? 0 : 1 / trials - share;
  const [low, high] = sigmaInterval(
    [
      { ...operator, weight: share },
      { ...interaction, weight: interactionShare },
      { ...repeats, weight: 1 - share - interactionShare },
    ],
    tail,
  );
  return {
    sigmas: {
      repeatability: Math.sqrt(repeats.meanSquare),
      reproducibility: operators > 1 ? Math.sqrt(between) : null,
      grr,
      part: Math.sqrt(ofParts),
      total: Math.sqrt(grr ** 2 + ofParts),
    },
    // A negative component counts as 0 in the sigma, which may lift that above the interval.
    intervals: {
      repeatability: sigmaInterval([{ ...repeats, weight: 1 }], tail),
      grr: [low, Math.max(high, grr)],
    },
    anova: [
      rowOf("part", part, beneath),
      rowOf("operator", operator, beneath),
      interactionRow,
      rowOf("error", error),
    ].filter(({ freedom }) => freedom > 0),
    pooled,
  };
}

/** Shewhart's limits, with the trials of one part and operator as a subgroup. */
export function gaugeLimits(readings: Readings): GaugeStudy["limits"] {
  const cells = readings.flat().map(momentsIn);
  if (cells[0].n > MAX_RANGE_TRIALS) return null;
  const factors = spreadFactors("RANGE", cells[0].n);
  const range = meanOf(cells.map(({ min, max }) => max - min));
  const center = meanOf(cells.map(({ mean }) => mean));
  const sigma = range / factors.mean;
  const [ofRange, ofMean] = [3 * sigma * factors.stdev, (3 * sigma) / Math.sqrt(cells[0].n)];
  return {
    ranges: { lcl: Math.max(0, range - ofRange), center: range, ucl: range + ofRange },
    means: { lcl: center - ofMean, center, ucl: center + ofMean },
  };
}

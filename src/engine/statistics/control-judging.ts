// Gives each stage of a control chart its limits, and holds its points to them. No run crosses into the next stage.
import {
  countedEstimate,
  countedTraces,
  judge,
  measuredEstimate,
  measuredTraces,
  type Baseline,
  type CountChart,
  type Estimate,
  type FixedLimits,
  type Judgement,
  type Trace,
  type Traces,
} from "./control-limits.js";
import { joined, pointsOfStage, type ChartPoints, type Stage } from "./control-points.js";

export interface Judging {
  counted?: CountChart;
  fixed: FixedLimits;
  ruleBits: number;
}

export interface JudgedStage extends Stage, Traces {
  sizes: Float64Array;
  estimate: Estimate;
  isBaselineEmpty: boolean;
  traces: (Trace & Judgement)[];
}

export interface JudgedChart {
  stages: JudgedStage[];
  /** Across all stages. */
  panels: { values: Float64Array; flags: Uint8Array }[];
}

const NO_POINTS: Stage = { label: null, start: 0, end: 0 };

function judgeStage(
  shown: ChartPoints,
  stage: Stage,
  baseline: Baseline<ChartPoints>,
  judging: Judging,
): JudgedStage {
  const { counted, fixed, ruleBits } = judging;
  const isSame = ({ label }: Pick<Stage, "label">): boolean => label === stage.label;
  const inBaseline = baseline.points.stages.find(isSame) ?? NO_POINTS;
  const base = pointsOfStage(baseline.points, inBaseline);
  const included = baseline.included.subarray(inBaseline.start, inBaseline.end);
  const estimated = (): Estimate =>
    counted
      ? countedEstimate(counted, { points: base.counts!, included })
      : measuredEstimate({ points: base.subgroups!, included });
  const frozen = fixed.frozen?.find(isSame);
  const estimate = frozen ? { level: frozen.level ?? NaN, spread: frozen.spread ?? NaN } : estimated();
  const { sizes, counts, subgroups } = pointsOfStage(shown, stage);
  const { traces, sigma, sigmaMethod } = counted
    ? countedTraces(counted, counts!, estimate, fixed)
    : measuredTraces(subgroups!, estimate, fixed);
  return {
    ...stage,
    sizes,
    estimate,
    sigma,
    sigmaMethod,
    isBaselineEmpty: baseline.included.length > 0 && !included.includes(1),
    traces: traces.map((trace) => ({ ...trace, ...judge(trace, sizes, ruleBits) })),
  };
}

export function judgeStages(
  shown: ChartPoints,
  baseline: Baseline<ChartPoints>,
  judging: Judging,
): JudgedChart {
  const stages = shown.stages.map((stage) => judgeStage(shown, stage, baseline, judging));
  const panels = stages[0].traces.map((_, panel) => ({
    values: joined(
      Float64Array,
      stages.map(({ traces }) => traces[panel].values),
    ),
    flags: joined(
      Uint8Array,
      stages.map(({ traces }) => traces[panel].flags),
    ),
  }));
  return { stages, panels };
}

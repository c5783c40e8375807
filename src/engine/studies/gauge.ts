import { badRequest } from "../../model/errors.js";
import { keyOf } from "../../model/keys.js";
import type { GaugeFigures, GaugeOptions, GaugeStudy, GaugeVerdict } from "../../model/studies.js";
import { valuesBeside } from "../execution/field-columns.js";
import type { QueryContext } from "../query.js";
import { attributeKey } from "../statistics/grouping.js";
import type { Scoped } from "../statistics/options.js";
import { requireKeys, seriesOf, specificationOf } from "../statistics/series.js";
import { isVariation } from "../statistics/sigma.js";
import { gaugeAnova, gaugeLimits } from "./gauge-anova.js";
import { gaugeLayout, MAX_OPERATORS, MAX_PARTS, type GaugeRefusal } from "./gauge-layout.js";
import { tailOf } from "./options.js";

/** The customary bounds of GRR's share. */
const [ACCEPTABLE, MARGINAL] = [0.1, 0.3];

/** Null where there is no whole to take a share of. */
function sharesOf(sigmas: GaugeFigures, whole: number): GaugeFigures | null {
  if (!(whole > 0)) return null;
  const shares = Object.entries(sigmas).map(([source, sigma]) => [source, sigma && sigma / whole]);
  return Object.fromEntries(shares);
}

/** A study, or why the records are none, for a view to put in its own words. */
export function gaugeOrRefusal(
  { plant }: QueryContext,
  options: Scoped<GaugeOptions>,
): GaugeStudy | GaugeRefusal {
  const { fields } = plant;
  const key = attributeKey(plant, options.field, "field");
  const field = fields.fieldOf(key);
  if (!field.process) throw badRequest(`"${field.reference}" is not measured in a process.`, "field");
  const operator = attributeKey(
    plant,
    options.operator ?? keyOf(fields.property(field.process.id, "operator")),
    "operator",
  );
  const part = options.part ? attributeKey(plant, options.part, "part") : undefined;
  for (const [name, given] of Object.entries({ operator, part }))
    if (given && given.process_id !== key.process_id)
      throw badRequest(`${name} must be recorded with each reading, in "${field.process.name}".`, name);
  const tail = tailOf(options.confidence);
  const result = fields.property(field.process.id, "result");
  requireKeys(plant, options.scope, [key, operator, part, keyOf(result)]);
  const series = seriesOf(plant, options.scope, key);
  const layout = gaugeLayout(plant, series, { operator, part }, options.completeParts === true);
  if ("refusal" in layout) return layout;

  const { parts, operators, trials, readOnce, incomplete } = layout;
  const { values, verdicts } = series.records;
  const readings = parts.map(({ byOperator }) =>
    byOperator.map((cell) => cell.map((record) => values[record])),
  );
  const { sigmas, ...analysis } = gaugeAnova(readings, tail);
  const order = Int32Array.from(parts.flatMap(({ byOperator }) => byOperator.flat()));
  const { lsl, usl } = specificationOf(plant, { ...series, order }, options);
  const results = valuesBeside(plant, field, result, []);
  const failedAtFirst = parts.filter(({ first }) => verdicts?.[first] === 0 || results[first] === 0).length;
  const repeatsDiffer = readings
    .flat()
    .some((cell) => cell.some((value) => isVariation(Math.abs(value - cell[0]), value)));
  const verdictOf = (share: number): GaugeVerdict => {
    if (failedAtFirst > parts.length / 2) return "NOT_A_STUDY";
    if (!repeatsDiffer) return "TOO_COARSE";
    return share < ACCEPTABLE ? "ACCEPTABLE" : share <= MARGINAL ? "MARGINAL" : "UNACCEPTABLE";
  };
  const shareOfTolerance = sharesOf(sigmas, (usl - lsl) / 6);
  return {
    ...sigmas,
    categories: repeatsDiffer ? Math.max(1, Math.floor((1.41 * sigmas.part) / sigmas.grr)) : null,
    shareOfVariation: sharesOf(sigmas, sigmas.total),
    shareOfTolerance,
    verdict: verdictOf(sigmas.grr / sigmas.total),
    toleranceVerdict: shareOfTolerance && verdictOf(shareOfTolerance.grr),
    ...analysis,
    parts: parts.map(({ name }) => name),
    operators,
    trials,
    readings,
    limits: gaugeLimits(readings),
    failedAtFirst,
    leftOut: { readOnce, incomplete, failedWithoutValue: series.withoutValue },
  };
}

function refusalMessage(found: GaugeRefusal): string {
  switch (found.refusal) {
    case "TOO_FEW_PARTS":
      return "A gauge study needs at least two parts that were measured more than once.";
    case "NO_REPEATS":
      return "A gauge study needs each operator to measure each part at least twice.";
    case "TOO_LARGE":
      return `A gauge study takes at most ${MAX_PARTS} parts and ${MAX_OPERATORS} operators, not ${found.parts} and ${found.operators}. Filter to the study.`;
    case "UNBALANCED": {
      const gaps = found.gaps.map(
        ({ part, operator, readings }) => `part ${part} has ${readings} by ${operator ?? "no operator"}`,
      );
      const remedy = found.complete > 1 ? " Set completeParts to use only those." : "";
      return `The study is unbalanced. Each part needs ${found.trials} readings by each operator, but ${gaps.join(", ")}. ${found.complete} of ${found.parts} parts are complete.${remedy}`;
    }
  }
}

export function gaugeStudy(context: QueryContext, options: Scoped<GaugeOptions>): GaugeStudy {
  const found = gaugeOrRefusal(context, options);
  if ("refusal" in found) throw badRequest(refusalMessage(found), "field");
  return found;
}

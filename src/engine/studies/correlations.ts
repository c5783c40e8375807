import { conditionKeys } from "../../model/conditions.js";
import { badRequest } from "../../model/errors.js";
import type { Correlations, CorrelationsOptions } from "../../model/studies.js";
import { pairUnits } from "../charts/cloud.js";
import { membersOf } from "../charts/members.js";
import { styleOf } from "../charts/style.js";
import type { QueryContext } from "../query.js";
import { checkList, type Scoped } from "../statistics/options.js";
import { isNumericKey, requireKeys } from "../statistics/series.js";
import { fitLine, type LineFit } from "./line-fit.js";
import { oneValueKey, tailOf } from "./options.js";

const MAX_FIELDS = 40;

export async function correlations(
  context: QueryContext,
  options: Scoped<CorrelationsOptions>,
): Promise<Correlations> {
  const { plant } = context;
  const { scope } = options;
  const given = checkList(options.fields, "fields") ?? [];
  if (given.length < 2 || given.length > MAX_FIELDS)
    throw badRequest(`fields takes 2 to ${MAX_FIELDS} measures, not ${given.length}.`, "fields");
  const tail = tailOf(options.confidence);
  const keys = given.map((input) => oneValueKey(plant, input, "fields", options.attempts));
  const references = keys.map((key) => plant.fields.fieldOf(key).reference);
  const wrong = keys.findIndex((key) => !isNumericKey(plant, key));
  if (wrong >= 0) throw badRequest(`fields: "${references[wrong]}" is not a measure of numbers.`, "fields");
  requireKeys(plant, scope, [...keys, ...conditionKeys(scope.filterBy)]);

  const members = keys.map((key) => membersOf(plant, scope, key));
  const hasMixedUnits = keys.map((key) => styleOf(plant, key).unitsVary);
  const fits: LineFit[][] = keys.map(() => []);
  for (const [row, y] of members.entries()) {
    for (const [column, x] of members.slice(0, row + 1).entries()) {
      await context.pause((row / keys.length) ** 2);
      const { xUnits, yUnits } = pairUnits(plant, scope, y, x);
      const fit = fitLine({ members: x, units: xUnits }, { members: y, units: yUnits }, tail);
      const isMixed = hasMixedUnits[row] || hasMixedUnits[column];
      fits[row][column] = fits[column][row] = isMixed
        ? { ...fit, line: undefined, reason: "MIXED_UNITS" }
        : fit;
    }
  }
  const matrix = <Cell>(read: (fit: LineFit) => Cell): Cell[][] => fits.map((row) => row.map(read));
  return {
    fields: references,
    r: matrix(({ line }) => line?.r ?? null),
    n: matrix(({ n }) => n),
    p: matrix(({ line }) => line?.p ?? null),
    intervals: matrix(({ line }) => line?.interval ?? null),
    reasons: matrix(({ reason }) => reason ?? null),
    shared: matrix(({ shared }) => shared),
  };
}

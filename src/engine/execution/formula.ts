// Compiles measures into formulas over plain aggregates. Filters and time shifts are pushed down to those.
import { isLinearPeriod } from "../../model/calendar.js";
import { badRequest } from "../../model/errors.js";
import { chosenDates, multiplied, PERIOD_LENGTHS } from "../../model/execution/date-range.js";
import {
  isPercentile,
  type Aggregation,
  type ArithmeticOperator,
  type FieldFilter,
  type Measure,
  type MeasureDefinition,
  type SimpleDefinition,
} from "../../model/execution/definition.js";
import { filteredField, isDateFilter, isKey } from "../../model/execution/filters.js";
import { readMeasure, savedMeasure } from "../../model/execution/items.js";
import { checkLocalId } from "../../model/execution/normalize.js";
import type { ComparedDates, MeasureDescriptor } from "../../model/execution/result.js";
import type { Field, ValueKind } from "../../model/field.js";
import { resultKind } from "../../model/keys.js";
import { metricFactors, type Aggregate } from "./metrics.js";
import { recordFilters } from "./record-filters.js";
import { combinesValues, LOST_WEEKS_END, type RecordFilter, type Schema, type TimeShift } from "./seam.js";
import { comparedDates } from "./time-shifts.js";

export interface Leaf extends Aggregate {
  type: "leaf";
  filters: RecordFilter[];
  shifts: TimeShift[];
  /** Its records, for a drill. */
  drill: { field: string; filters: FieldFilter[] };
  /** Those of its filters that its measure brought, and not the execution. */
  ownFilters: FieldFilter[];
  compared?: ComparedDates;
}

export type Formula =
  | Leaf
  | { type: "share" | "running"; operands: [Formula] }
  | { type: "product" | ArithmeticOperator; operands: Formula[] };

export function leavesOf(formula: Formula): Leaf[] {
  return formula.type === "leaf" ? [formula] : formula.operands.flatMap(leavesOf);
}

/** What a measure's values are, where they are still of the kind of its field. */
export function quantityOf(formula: Formula): Pick<MeasureDescriptor["measureHeaderItem"], "kind" | "unit"> {
  if (formula.type === "running") return quantityOf(formula.operands[0]);
  if (
    formula.type !== "leaf" ||
    !combinesValues(formula.reducer) ||
    ["cpk", "ppk"].includes(formula.reducer)
  ) {
    return { kind: "number" };
  }
  const { field, key } = formula.source;
  const kind = key ? resultKind(field, key) : field.kind;
  if (kind === "time" || kind === "duration") return { kind, ...(kind === "duration" && { unit: "s" }) };
  const unit = key?.aggregation_operator === "COUNT" ? undefined : field.dataset?.unit;
  return { kind: "number", ...(unit && { unit }) };
}

/** What a measure inherits from those that are built on it. */
interface Inherited {
  filters: FieldFilter[];
  /** Each gives its shifts once the filters that apply are known. */
  shifts: ((filters: FieldFilter[]) => TimeShift[])[];
  trail: string[];
  /** Inside a catalog's metric, operands are references and not local identifiers. */
  isSaved: boolean;
}

/** Operands that are used twice at every level would otherwise double the work without end. */
const MAX_STEPS = 10_000;
const MAX_DEPTH = 100;

const VALID_AGGREGATIONS: Partial<Record<ValueKind, Aggregation[]>> = {
  text: ["count"],
  time: ["count", "min", "max", "avg", "median"],
};

export class FormulaCompiler {
  private steps = 0;

  constructor(
    private readonly schema: Schema,
    private readonly measures: Measure[],
    private readonly attributes: Field[],
    private readonly globalFilters: FieldFilter[],
    private readonly now: number,
  ) {}

  compile({ measure }: Measure): Formula {
    const { localIdentifier, definition } = measure;
    return this.step(localIdentifier, definition, { filters: [], shifts: [], trail: [], isSaved: false });
  }

  private step(name: string, definition: MeasureDefinition, outer: Inherited): Formula {
    const place = `${outer.isSaved ? "metric " : ""}"${name}"`;
    const context = { ...outer, trail: [...outer.trail, place] };
    if (outer.trail.includes(place))
      throw badRequest(`Measures form a cycle: ${context.trail.join(" → ")}.`, name);
    if (++this.steps > MAX_STEPS || context.trail.length > MAX_DEPTH) {
      throw badRequest(`${context.trail[0]} is built from too many other measures.`, name);
    }
    if ("measureDefinition" in definition) {
      const formula = this.simple(definition.measureDefinition, context);
      return definition.measureDefinition.computeRatio ? { type: "share", operands: [formula] } : formula;
    }
    if ("arithmeticMeasure" in definition) {
      const { operator, measureIdentifiers: ids } = definition.arithmeticMeasure;
      if (ids.length !== 2) throw badRequest(`The arithmetic measure ${place} needs two operands.`, name);
      return { type: operator, operands: ids.map((id) => this.operand(id, context)) };
    }
    const shifts = [...context.shifts, (filters: FieldFilter[]) => this.shifts(definition, filters)];
    return this.operand(Object.values(definition)[0].measureIdentifier, { ...context, shifts });
  }

  private operand(id: string, context: Inherited): Formula {
    if (context.isSaved) {
      const { definition } = (savedMeasure(this.schema.fields, id) ?? readMeasure(this.schema.fields, id))
        .measure;
      return this.step(id, definition, context);
    }
    const ids = this.measures.map(({ measure }) => measure.localIdentifier);
    checkLocalId(id, ids, "a measure of this execution", `The measure ${context.trail.at(-1)}`);
    return this.step(id, this.measures[ids.indexOf(id)].measure.definition, context);
  }

  private simple({ item, aggregation, filters = [] }: SimpleDefinition, outer: Inherited): Formula {
    const { fields } = this.schema;
    const context = { ...outer, filters: [...outer.filters, ...filters] };
    const running = (formula: Formula): Formula =>
      aggregation === "runsum" ? { type: "running", operands: [formula] } : formula;
    if (!isKey(item)) {
      const { identifier } = item;
      const saved = savedMeasure(this.schema.fields, identifier);
      if (saved) return this.step(identifier, saved.measure.definition, { ...context, isSaved: true });
      const metric = fields.findMetric(identifier);
      if (metric) {
        const operands = metricFactors(this.schema, metric).map((factor) =>
          this.leaf(factor, identifier, context),
        );
        if (operands.length === 0)
          throw badRequest(`"${identifier}" has no process to take yields from.`, identifier);
        const isCount = metric.metric === "count" || metric.metric === "failures";
        return isCount ? running(operands[0]) : { type: "product", operands };
      }
    }
    const key = isKey(item) ? item : undefined;
    const field = isKey(item) ? fields.fieldOf(item) : fields.get(item.identifier);
    const kind = key ? resultKind(field, key) : field.kind;
    const valid = VALID_AGGREGATIONS[kind];
    const chosen = aggregation ?? valid?.[0] ?? "sum";
    if (valid && !valid.includes(chosen) && !(kind === "time" && isPercentile(chosen))) {
      const message = `${chosen} makes no sense for "${field.reference}", a ${field.type} measure.`;
      throw badRequest(`${message} Use ${valid.join(", ")}.`, field.reference);
    }
    const reducer = chosen === "runsum" ? "sum" : chosen;
    return running(this.leaf({ source: { field, key }, reducer }, field.reference, context));
  }

  /** A measure's own date filter takes the place of the global ones on the same field. */
  private leaf(aggregate: Aggregate, reference: string, context: Inherited): Leaf {
    const fieldOf = (filter: FieldFilter): Field => filteredField(this.schema.fields, filter);
    const overridden = context.filters.filter(isDateFilter).map(fieldOf);
    const kept = this.globalFilters.filter(
      (filter) => !isDateFilter(filter) || !overridden.includes(fieldOf(filter)),
    );
    const filters = [...kept, ...context.filters];
    const shifts = context.shifts.flatMap((shiftsUnder) => shiftsUnder(filters));
    const placed = shifts
      .filter(({ unit }) => unit.startsWith("week"))
      .map(({ field }): RecordFilter => ({
        field,
        type: "range",
        from: LOST_WEEKS_END,
        to: Infinity,
        blanks: true,
      }));
    return {
      type: "leaf",
      ...aggregate,
      filters: [...recordFilters(this.schema, filters, this.now), ...placed],
      shifts,
      drill: { field: reference, filters },
      ownFilters: context.filters,
      compared: shifts.length
        ? comparedDates(this.schema.calendar, chosenDates(this.schema, filters, this.now), shifts)
        : undefined,
    };
  }

  private shifts(definition: MeasureDefinition, filters: FieldFilter[]): TimeShift[] {
    const { fields } = this.schema;
    const chosen = chosenDates(this.schema, filters, this.now);
    if ("previousPeriodMeasure" in definition) {
      return definition.previousPeriodMeasure.dateDataSets.flatMap(({ dataSet, periodsAgo }) => {
        const field = fields.get(dataSet.identifier);
        const narrowest = chosen.find((dates) => dates.field === field && dates.length);
        return narrowest ? { field, ...multiplied(narrowest.length!, periodsAgo) } : [];
      });
    }
    if (!("popMeasureDefinition" in definition)) return [];
    const { base, period, reference } = fields.get(definition.popMeasureDefinition.popAttribute.identifier);
    if (!isLinearPeriod(period)) {
      throw badRequest(`popAttribute: "${reference}" repeats, so there is no earlier one.`, reference);
    }
    // Weeks are compared whole, which a calendar year would cut through.
    const weekly = [
      ...this.attributes.filter((field) => field.base === base),
      ...chosen.filter(({ field }) => field === base),
    ]
      .map((one) => one.period)
      .find((name) => name === "week" || name === "week_us");
    if (period !== "year" || !weekly) return [{ field: base!, ...PERIOD_LENGTHS[period] }];
    return [{ field: base!, unit: weekly, amount: 1 }];
  }
}

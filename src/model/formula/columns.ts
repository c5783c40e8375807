// The overlay's layer of calculated columns. Each becomes a dataset, so that it works wherever a measure does.
import type { Catalog, Dataset, Process } from "../catalog.js";
import { badRequest, toMeasuresError, type MeasuresError } from "../errors.js";
import { phrase } from "../execution/wording.js";
import { FieldIndex } from "../field-index.js";
import { fieldResources, isQuantity, valueKind, type Field } from "../field.js";
import { keyOf, resolveKey } from "../keys.js";
import type { MeasureAggregationOperator, MeasureType } from "../measure-key.js";
import { suggestion } from "../nearest.js";
import type { CalculatedColumn, Overlay } from "../overlay.js";
import { isRecord } from "../plain.js";
import { genealogyResources, resourcePath, type Resource } from "../tables.js";
import { FormulaCheck, type Named } from "./check.js";
import type { FormulaKind } from "./functions.js";
import { FormulaNames } from "./names.js";
import { FormulaError, parseFormula, tokenize, type Token } from "./parse.js";
import type { Plan } from "./plan.js";

export const MAX_COLUMNS = 100;
/** Each is held as a whole column while the formula is computed. */
export const MAX_NAMES = 100;

const TYPES: Record<FormulaKind, MeasureType> = {
  number: "PARAMETRIC_QUANTITATIVE",
  blank: "PARAMETRIC_QUANTITATIVE",
  duration: "CYCLE_TIME",
  time: "DATETIME",
  text: "PARAMETRIC_QUALITATIVE",
  flag: "CHECKBOX",
  verdict: "PASSFAIL",
};

const OPTIONS = {
  formula: "string",
  name: "string",
  unit: "string",
  component: "string",
  lsl: "number",
  usl: "number",
};

class CycleError extends FormulaError {}

/** A column in its long form. Whatever was given has to be checked still. */
export function spelledColumn(given: string | CalculatedColumn): CalculatedColumn {
  return (isRecord(given) ? given : { formula: given }) as CalculatedColumn;
}

function checkOptions(column: CalculatedColumn): void {
  for (const [option, value] of Object.entries(column)) {
    const type = Object.hasOwn(OPTIONS, option) && OPTIONS[option as keyof typeof OPTIONS];
    if (!type) throw badRequest(`There is no option "${option}".${suggestion(option, Object.keys(OPTIONS))}`);
    if (value != null && (typeof value !== type || (type === "number" && !Number.isFinite(value))))
      throw badRequest(`Its ${option} must be a ${type}.`);
  }
  if ((column.lsl ?? -Infinity) > (column.usl ?? Infinity))
    throw new FormulaError(phrase("The lower limit is above the upper limit."));
}

/** The components whose links a plan follows. */
function linkedComponents({ componentId, operands }: Plan): string[] {
  return operands.flatMap((operand) => [
    ...(operand.componentId === componentId ? [] : [operand.via ?? componentId]),
    ...("of" in operand ? [operand.componentId, ...linkedComponents(operand.of)] : []),
  ]);
}

/** Checks calculated columns against a source's fields, each once and after those that it uses. */
export class CalculatedColumns {
  readonly names: FormulaNames;
  private readonly columns: Map<string, CalculatedColumn>;
  private readonly results = new Map<string, FieldIndex | MeasuresError>();
  /** The columns being checked, each waiting for the next. */
  private readonly path: string[] = [];

  constructor(
    private readonly source: FieldIndex,
    calculated: Overlay["calculated"],
  ) {
    const given = Object.entries(calculated).slice(0, MAX_COLUMNS);
    this.columns = new Map(given.map(([reference, column]) => [reference, spelledColumn(column)]));
    this.names = new FormulaNames(
      source,
      new Map(given.map(([reference]) => [reference, this.nameOf(reference)])),
    );
  }

  get references(): string[] {
    return [...this.columns.keys()];
  }

  nameOf(reference: string): string {
    const name = this.columns.get(reference)?.name;
    return (typeof name === "string" && name) || reference;
  }

  /** A column's field, or why it has none. */
  check(reference: string): Field | MeasuresError {
    const result = this.indexOf(reference);
    return result instanceof FieldIndex ? result.get(reference) : result;
  }

  /** An index of the column alone, through which other formulas name it. */
  private indexOf(reference: string): FieldIndex | MeasuresError {
    if (!this.results.has(reference)) {
      this.path.push(reference);
      try {
        this.results.set(reference, new FieldIndex(this.catalogOf(reference)));
      } catch (error) {
        this.results.set(reference, toMeasuresError(error));
      }
      this.path.pop();
    }
    return this.results.get(reference)!;
  }

  private named(token: Token): Named {
    const { reference, suffix } = this.names.resolve(token);
    const isCalculated = !this.source.find(reference);
    if (isCalculated && this.path.includes(reference)) {
      const cycle = [...this.path.slice(this.path.indexOf(reference)), reference];
      const names = cycle.map((each) => this.nameOf(each)).join(" → ");
      throw new CycleError(phrase("The formulas use each other in a circle: {names}.", { names }), token);
    }
    const fields = isCalculated ? this.indexOf(reference) : this.source;
    if (fields instanceof CycleError) throw new CycleError(fields.wording, token);
    if (!(fields instanceof FieldIndex))
      throw new FormulaError(
        phrase("The formula of {name} is wrong.", { name: this.nameOf(reference) }),
        token,
      );
    const field = fields.get(reference);
    try {
      const aggregation_operator = suffix as MeasureAggregationOperator | undefined;
      return { field, key: resolveKey(fields, { ...keyOf(field), aggregation_operator }) };
    } catch (error) {
      throw new FormulaError(toMeasuresError(error).message, token);
    }
  }

  private catalogOf(id: string): Catalog {
    const { source } = this;
    const { catalog } = source;
    const column = this.columns.get(id)!;
    const processId = `calculated:${id}`;
    if (!id.trim() || source.find(id) || source.findMetric(id) || source.find(`${processId}.result`))
      throw new FormulaError(phrase('The name "{name}" is taken.', { name: id }));
    checkOptions(column);
    const formula = column.formula ?? "";
    const syntax = parseFormula(formula);
    const tokens = tokenize(formula).filter(({ type }) => type === "name");
    const names = new Map<string, Named>();
    for (const token of tokens) {
      if (!names.has(token.text)) names.set(token.text, this.named(token));
      if (names.size > MAX_NAMES)
        throw new FormulaError(phrase("A formula can use {n} measures.", { n: String(MAX_NAMES) }), token);
    }
    const check = new FormulaCheck(formula, catalog, names);
    const { plan, kind, unit } = check.plan(
      syntax,
      column.component ? source.component(column.component).id : undefined,
    );
    const type = TYPES[kind];
    if ((column.lsl ?? column.usl) != null && !isQuantity(valueKind(type)))
      throw new FormulaError(phrase("Only numbers and durations can have limits."));

    const fields = [...names.values()].map(({ field }) => field);
    const needed: Resource[] = [
      { kind: "instances", id: plan.componentId },
      ...fields.flatMap(fieldResources),
      ...[...new Set(linkedComponents(plan))].flatMap((component) => genealogyResources(catalog, component)),
    ];
    const inputs = [...new Map(needed.map((resource) => [resourcePath(resource), resource])).values()];
    const sources = fields.flatMap(({ reference, base, dataset }) => [
      base?.reference ?? reference,
      ...(dataset?.calculated?.sources ?? []),
    ]);
    const isWithinEntry =
      plan.processId !== undefined &&
      [...names.values()].every(
        ({ field, key }) => !key.aggregation_operator && field.dataset?.calculated?.isWithinEntry !== false,
      );
    const isOfLatest =
      plan.processId === undefined &&
      [...names.values()].some(({ field: { process, dataset }, key }) =>
        process?.calculated
          ? dataset?.calculated?.isOfLatest
          : process && (key.aggregation_operator ?? "LATEST") === "LATEST",
      );
    const process: Process = catalog.processes.find((each) => each.id === plan.processId) ?? {
      id: processId,
      name: "Calculated",
      component_id: plan.componentId,
      calculated: id,
      inputs,
    };
    const dataset: Dataset = {
      id,
      name: this.nameOf(id),
      process_id: process.id,
      type,
      unit: column.unit ?? unit,
      lsl: column.lsl ?? undefined,
      usl: column.usl ?? undefined,
      inputs,
      calculated: {
        formula,
        plan,
        sources: [...new Set(sources)],
        isWithinEntry,
        isOfLatest,
        unlikeUnits: check.unlikeUnits,
      },
    };
    return { components: catalog.components, processes: [process], datasets: [dataset] };
  }
}

export function withCalculatedColumns(
  source: FieldIndex,
  { calculated }: Overlay,
  report: (problem: MeasuresError) => void,
): Catalog {
  const columns = new CalculatedColumns(source, calculated);
  const processes = [...source.catalog.processes];
  const datasets = [...source.catalog.datasets];
  for (const reference of columns.references) {
    const result = columns.check(reference);
    if (result instanceof Error) {
      const place =
        result instanceof FormulaError && result.span ? `, at character ${result.span.start + 1}` : "";
      report(badRequest(`"${columns.nameOf(reference)}"${place}: ${result.message}`, reference));
      continue;
    }
    datasets.push(result.dataset!);
    if (result.process!.calculated) processes.push(result.process!);
  }
  if (Object.keys(calculated).length > MAX_COLUMNS)
    report(badRequest(`Only the first ${MAX_COLUMNS} columns are calculated.`));
  return { ...source.catalog, processes, datasets };
}

import type { Catalog } from "../catalog.js";
import { phrase } from "../execution/wording.js";
import type { Field } from "../field.js";
import { resultKind } from "../keys.js";
import type { MeasureKey } from "../measure-key.js";
import {
  AGGREGATES,
  COMPARISONS,
  CONSTANTS,
  FUNCTIONS,
  SYNONYMS,
  type AggregateName,
  type FormulaKind,
  type FunctionName,
} from "./functions.js";
import { unknownName } from "./names.js";
import { areKin, commonParent, lowestComponent } from "./pairing.js";
import { FormulaError, type Syntax, type Token } from "./parse.js";
import type { Expression, Operand, Plan } from "./plan.js";

/** What a name in square brackets stands for. */
export interface Named {
  field: Field;
  key: MeasureKey;
}

interface Typed {
  expression: Expression;
  kind: FormulaKind;
  unit?: string;
}

/** An operand before the plan's component is known. */
type Draft = { syntax: Syntax } & (Named | { aggregate: AggregateName; of: Plan });

const KIND_NAMES = {
  number: phrase("a number"),
  duration: phrase("a duration"),
  time: phrase("a time"),
  text: phrase("text"),
  flag: phrase("a condition"),
  verdict: phrase("a result"),
  blank: phrase("a blank"),
};

const MS_PER_SECOND: Expression = { constant: 1000 };

function constantOf(word: string): Typed | undefined {
  const constant = CONSTANTS.get(word);
  return constant && { expression: { constant: constant.value }, kind: constant.kind };
}

/** Beside a result, "PASS" and "FAIL" mean what the grid shows. */
function asVerdict(typed: Typed): Typed {
  const word = "constant" in typed.expression && constantOf(String(typed.expression.constant).toLowerCase());
  return word && word.kind === "verdict" ? word : typed;
}

/** Times are held in milliseconds, and durations in seconds. */
function applied(call: FunctionName, args: Typed[], result: FormulaKind): Expression {
  const hasTime = args.some(({ kind }) => kind === "time");
  const scaled = args.map(({ expression, kind }): Expression =>
    result === "time" && kind === "duration" && (call === "+" || call === "-")
      ? { call: "*", args: [expression, MS_PER_SECOND] }
      : expression,
  );
  const onText = call in COMPARISONS && args.some(({ kind }) => kind === "text");
  const expression = { call, args: scaled, onText };
  const isTimeSpan = hasTime && result === "duration";
  return isTimeSpan ? { call: "/", args: [expression, MS_PER_SECOND] } : expression;
}

/** Checks one formula's kinds of value, and decides how its operands are paired. */
export class FormulaCheck {
  unlikeUnits: [string, string] | undefined;

  constructor(
    private readonly formula: string,
    private readonly catalog: Catalog,
    /** By the text between the brackets. */
    private readonly names: Map<string, Named>,
  ) {}

  /** `chosen` is the component whose units are to get the values, if the formula is not to decide. */
  plan(syntax: Syntax, chosen?: string): Omit<Typed, "expression"> & { plan: Plan } {
    const { catalog } = this;
    const drafts: Draft[] = [];
    const { expression, ...type } = this.typed(syntax, drafts);
    const named = drafts.filter((draft) => "field" in draft);
    const stated =
      chosen ?? lowestComponent(catalog, [...new Set(named.map(({ field }) => field.component.id))]);
    const placed = drafts.map((draft) => this.place(draft, stated));
    const componentId =
      stated ??
      lowestComponent(
        catalog,
        placed.map((operand) => operand.componentId),
      ) ??
      catalog.components[0].id;
    const operands = placed.map((operand, index) => ({
      ...operand,
      via: this.via(componentId, operand.componentId, drafts[index].syntax),
    }));

    const process = named.find(({ field, key }) => field.process && !key.aggregation_operator)?.field.process;
    const sharesEntries =
      process?.component_id === componentId &&
      !process.calculated &&
      drafts.every((draft) => "field" in draft && (draft.field.process ?? process) === process);
    return {
      ...type,
      plan: { componentId, processId: sharesEntries ? process.id : undefined, operands, expression },
    };
  }

  private textOf({ start, end }: Syntax): string {
    return this.formula.slice(start, end);
  }

  /** An aggregate belongs to the plan's units if its members are their relatives, and else to the members' parent. */
  private place(draft: Draft, stated: string | undefined): Operand {
    const text = this.textOf(draft.syntax);
    if ("field" in draft) return { text, componentId: draft.field.component.id, key: draft.key };
    const { aggregate, of } = draft;
    const isOwn =
      stated !== undefined && stated !== of.componentId && areKin(this.catalog, stated, of.componentId);
    const componentId = isOwn
      ? stated
      : commonParent(this.catalog, [of.componentId, stated ?? of.componentId]);
    if (componentId !== undefined) return { text, componentId, aggregate, of };
    throw new FormulaError(
      phrase(
        "{text} goes over the parts of a unit, and these values are not of parts. For a unit's attempts, write {example}.",
        { text, example: "[…:max]" },
      ),
      draft.syntax,
    );
  }

  private via(home: string, other: string, syntax: Syntax): string | undefined {
    if (areKin(this.catalog, home, other)) return undefined;
    const parent = commonParent(this.catalog, [home, other]);
    if (parent !== undefined) return parent;
    const { name } = this.catalog.components.find(({ id }) => id === home)!;
    throw new FormulaError(
      phrase("Nothing links {text} to {name}.", { text: this.textOf(syntax), name }),
      syntax,
    );
  }

  private operand(draft: Draft, drafts: Draft[]): Expression {
    const known = drafts.findIndex(({ syntax }) => this.textOf(syntax) === this.textOf(draft.syntax));
    return { operand: known >= 0 ? known : drafts.push(draft) - 1 };
  }

  private typed(syntax: Syntax, drafts: Draft[]): Typed {
    if (syntax.type === "call") return this.typedCall(syntax, drafts);
    const { type, text } = syntax;
    if (type === "number") return { expression: { constant: Number(text) }, kind: "number" };
    if (type === "text") return { expression: { constant: text }, kind: text ? "text" : "blank" };
    if (type === "name") {
      const { field, key } = this.names.get(text)!;
      const unit = key.aggregation_operator === "COUNT" ? undefined : field.dataset?.unit;
      return { expression: this.operand({ syntax, field, key }, drafts), kind: resultKind(field, key), unit };
    }
    const constant = constantOf(text);
    if (constant) return constant;
    throw new FormulaError(
      phrase('Write a measure as [{text}], and text as "{text}".', { text: this.textOf(syntax) }),
      syntax,
    );
  }

  private typedCall(syntax: Exclude<Syntax, Token>, drafts: Draft[]): Typed {
    const { callee } = syntax;
    const constant = syntax.args.length === 0 && constantOf(callee.text);
    if (constant) return constant;
    const name = SYNONYMS.get(callee.text) ?? (callee.text as FunctionName);
    if (!Object.hasOwn(FUNCTIONS, name))
      throw unknownName(
        callee,
        Object.keys(FUNCTIONS).filter((each) => /^\w/.test(each)),
      );
    const { least, most, gives, keepsUnit } = FUNCTIONS[name];
    if (syntax.args.length < least)
      throw new FormulaError(phrase("{name} needs more values.", { name }), syntax);
    if (syntax.args.length > most)
      throw new FormulaError(phrase("{name} has too many values.", { name }), syntax.args[most]);

    const members = name in AGGREGATES && syntax.args.length === 1 ? this.plan(syntax.args[0]) : undefined;
    let args: Typed[] = members
      ? [
          {
            ...members,
            expression: this.operand({ syntax, aggregate: name as AggregateName, of: members.plan }, drafts),
          },
        ]
      : syntax.args.map((arg) => this.typed(arg, drafts));
    if (name in COMPARISONS && args.some(({ kind }) => kind === "verdict")) args = args.map(asVerdict);
    const kinds = args.map((arg) => arg.kind);
    if (name in COMPARISONS && kinds.includes("blank"))
      throw new FormulaError(phrase("Test for a blank with {name}.", { name: "isblank(…)" }), syntax);
    const kind = gives(kinds);
    if (!kind) {
      const [a, b] = [...new Set(name === "if" && kinds[1] !== kinds.at(-1) ? kinds.slice(1) : kinds)].map(
        (each) => KIND_NAMES[each],
      );
      const wording = b
        ? phrase("{name} does not work on {a} and {b}.", { name, a, b })
        : phrase("{name} does not work on {a}.", { name, a });
      throw new FormulaError(wording, syntax);
    }

    const units = [...new Set(args.flatMap(({ unit }) => unit ?? []))];
    if (units.length > 1 && (keepsUnit || name in COMPARISONS)) this.unlikeUnits ??= [units[0], units[1]];
    const unit = keepsUnit && units.length === 1 ? units[0] : undefined;
    // The operand is the aggregate already, and only its scale is left to set.
    return { expression: applied(members ? "coalesce" : name, args, kind), kind, unit };
  }
}

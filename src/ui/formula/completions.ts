import type { Field } from "../../model/field.js";
import { fold } from "../../model/fold.js";
import { AGGREGATES, CONSTANTS, FUNCTIONS, type FunctionName } from "../../model/formula/functions.js";
import { fullName, type FormulaNames } from "../../model/formula/names.js";
import { bracketed, tokenize, type Span } from "../../model/formula/parse.js";
import { validAggregations } from "../../model/keys.js";
import { AGGREGATION_NAMES } from "../labels.js";
import type { Translate } from "../translate.js";

export interface Completion {
  label: string;
  hint: string;
  /** What takes the place of the span. */
  text: string;
}

export interface Completions extends Span {
  items: Completion[];
}

const MAX_SHOWN = 100;

const PARAMETERS: Partial<Record<FunctionName, string>> = {
  if: "a > b, x, y",
  round: "x, 2",
  atan2: "x, y",
  contains: 'a, "b"',
  left: "a, 3",
  right: "a, 3",
  mid: "a, 2, 3",
};

function functionItems(t: Translate): Completion[] {
  const names = (Object.keys(FUNCTIONS) as FunctionName[]).filter((name) => /^\w/.test(name));
  return names.map((name) => ({
    label: `${name}(${PARAMETERS[name] ?? (FUNCTIONS[name].least > 1 ? "a, b" : "x")})`,
    hint: name in AGGREGATES ? t("Of a unit's parts, or of several values") : "",
    text: `${name}(`,
  }));
}

/** What can be written at the caret. Undefined where an operator is due. */
export function completionsAt(
  formula: string,
  caret: number,
  { fields, names, t }: { fields: Field[]; names: FormulaNames; t: Translate },
): Completions | undefined {
  const plainName = (field: Field): string =>
    [field.name, fullName(field)].find((name) => String(names.meanings(name)) === field.reference) ??
    field.reference;
  const fieldItems = (): Completion[] =>
    fields.map((field) => ({
      label: field.dataset ? field.name : fullName(field),
      hint: [
        field.dataset?.unit,
        field.component.name,
        field.dataset && !field.process!.calculated && field.process!.name,
      ]
        .filter(Boolean)
        .join(" · "),
      text: bracketed(plainName(field)),
    }));
  const matching = (items: Completion[], typed: string, span: Span): Completions => {
    const words = fold(typed).split(/\s+/);
    const starts = ({ label }: Completion): number => Number(fold(label).startsWith(words[0]));
    const found = items.filter(({ label }) =>
      words.every(
        (word) => fold(label.replace(/\(.*\)$/, "")).includes(word) || fold(label).includes(` ${word}`),
      ),
    );
    return {
      start: span.start,
      end: span.end,
      items: found.sort((a, b) => starts(b) - starts(a)).slice(0, MAX_SHOWN),
    };
  };

  const tokens = tokenize(formula).filter(({ start }) => start < caret);
  const token = tokens.at(-1);
  const isOpen = token?.type === "unclosed";
  if (token && formula[token.start] === "[" && (isOpen || caret < token.end)) {
    const typed = formula.slice(token.start + 1, caret);
    const span = { start: token.start, end: isOpen ? caret : token.end };
    const { name, suffix } = names.split(typed);
    const field =
      suffix !== undefined && fields.find(({ reference }) => reference === names.meanings(name)[0]);
    if (!field) return matching(fieldItems(), typed, span);
    const aggregations = validAggregations(field.kind).map((operator) => ({
      label: operator.toLowerCase(),
      hint: t("{name} of the attempts", { name: t(AGGREGATION_NAMES[operator]) }),
      text: bracketed(`${name}:${operator.toLowerCase()}`),
    }));
    return matching(aggregations, suffix, span);
  }
  const wantsValue = (before = tokens.at(-1)): boolean =>
    !before ||
    (before.type === "symbol"
      ? before.text !== ")"
      : before.type === "word" && /^(and|or|not)$/.test(before.text));
  if (token?.type === "word" && token.end === caret) {
    tokens.pop();
    if (!wantsValue() || formula[caret] === "(" || CONSTANTS.has(token.text)) return undefined;
    return matching([...functionItems(t), ...fieldItems()], token.text, token);
  }
  if (!wantsValue() || (token && token.end > caret) || /^\s*[^\s),]/.test(formula.slice(caret)))
    return undefined;
  return { start: caret, end: caret, items: [...fieldItems().slice(0, MAX_SHOWN), ...functionItems(t)] };
}

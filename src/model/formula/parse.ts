import { MeasuresError } from "../errors.js";
import { phrase, spell, type Wording } from "../execution/wording.js";

export const MAX_LENGTH = 2000;
export const MAX_DEPTH = 32;

/** A stretch of a formula's text. */
export interface Span {
  start: number;
  end: number;
}

export class FormulaError extends MeasuresError {
  constructor(
    readonly wording: Wording,
    readonly span?: Span,
  ) {
    super("BAD_REQUEST", spell(wording));
  }
}

/** A `name` is what stands in square brackets, and an `unclosed` token is a name or text that never ends. */
export interface Token extends Span {
  type: "number" | "text" | "name" | "word" | "symbol" | "unclosed" | "end";
  /** Without its quotes or brackets. A word is in lower case. */
  text: string;
}

/** An operator is a call of the function of that name. */
export type Syntax = Token | (Span & { type: "call"; callee: Token; args: Syntax[] });

const TOKEN =
  /((?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?)|"((?:[^"]|"")*)("?)|(\p{L}[\p{L}\d_]*)|<=|>=|<>|!=|==|\S/giu;
const SPELLINGS = new Map([
  ["==", "="],
  ["!=", "<>"],
  ["−", "-"],
]);

/** Brackets may nest, as in `[Length [mm]]`. A backslash makes a bracket or a backslash plain text. */
function readName(formula: string, start: number): Token {
  let text = "";
  let depth = 1;
  for (let at = start + 1; at < formula.length; at++) {
    if (/^\\[[\]\\]/.test(formula.slice(at, at + 2))) at++;
    else if (formula[at] === "[") depth++;
    else if (formula[at] === "]") depth--;
    if (depth === 0) return { type: "name", text, start, end: at + 1 };
    text += formula[at];
  }
  return { type: "unclosed", text, start, end: formula.length };
}

/** A name as a formula writes it. */
export function bracketed(name: string): string {
  const plain = `[${name}]`;
  const { type, text } = readName(plain, 0);
  return type === "name" && text === name ? plain : `[${name.replace(/[[\]\\]/g, "\\$&")}]`;
}

/** Never throws, so that a half-typed formula can be read too. */
export function tokenize(formula: string): Token[] {
  const tokens: Token[] = [];
  const pattern = new RegExp(TOKEN);
  for (let match = pattern.exec(formula); match; match = pattern.exec(formula)) {
    const [whole, number, quoted, closing, word] = match;
    const span = { start: match.index, end: pattern.lastIndex };
    if (whole === "[") tokens.push(readName(formula, span.start));
    else if (number) tokens.push({ ...span, type: "number", text: number });
    else if (word) tokens.push({ ...span, type: "word", text: word.toLowerCase() });
    else if (quoted === undefined)
      tokens.push({ ...span, type: "symbol", text: SPELLINGS.get(whole) ?? whole });
    else tokens.push({ ...span, type: closing ? "text" : "unclosed", text: quoted.replaceAll('""', '"') });
    pattern.lastIndex = tokens.at(-1)!.end;
  }
  return tokens;
}

const COMPARISONS = ["=", "<>", "<", "<=", ">", ">="];
/** Loosest first. */
const LEVELS = [["or"], ["and"], COMPARISONS, ["+", "-"], ["*", "/"]];

function call(callee: Token, args: Syntax[], end = args.at(-1)!.end): Syntax {
  return { type: "call", callee, args, start: Math.min(callee.start, args[0]?.start ?? end), end };
}

class Parser {
  private readonly tokens: Token[];
  private at = 0;
  private depth = 0;

  constructor(private readonly formula: string) {
    const end = formula.trimEnd().length;
    this.tokens = [...tokenize(formula), { type: "end", text: "", start: end, end }];
  }

  whole(): Syntax {
    this.take(["="]);
    const syntax = this.binary(0);
    if (this.next.type !== "end") throw this.unexpected();
    return syntax;
  }

  private get next(): Token {
    return this.tokens[this.at];
  }

  private take(texts: string[]): Token | undefined {
    const token = this.next;
    if ((token.type !== "symbol" && token.type !== "word") || !texts.includes(token.text)) return undefined;
    this.at++;
    return token;
  }

  private unexpected(): FormulaError {
    const token = this.next;
    const text = this.formula.slice(token.start, token.end);
    if (token.type === "end") return new FormulaError(phrase("A value is missing."), token);
    if (token.type === "unclosed") return this.unclosed(token);
    if (token.type === "symbol")
      return new FormulaError(phrase("{text} is not expected here.", { text }), token);
    return new FormulaError(phrase("An operator is missing before {text}.", { text }), token);
  }

  private unclosed(token: Token): FormulaError {
    return new FormulaError(
      phrase("This {text} is never closed.", { text: this.formula[token.start] }),
      token,
    );
  }

  private nested(level: number): Syntax {
    this.depth++;
    if (this.depth > MAX_DEPTH)
      throw new FormulaError(
        phrase("A formula can be nested {n} deep.", { n: String(MAX_DEPTH) }),
        this.next,
      );
    const syntax = this.binary(level);
    this.depth--;
    return syntax;
  }

  private binary(level: number): Syntax {
    const operators = LEVELS[level];
    if (!operators) return this.power();
    const not = operators === COMPARISONS && this.take(["not"]);
    if (not) return call(not, [this.nested(level)]);
    let left = this.binary(level + 1);
    for (let operator = this.take(operators); operator; operator = this.take(operators)) {
      left = call(operator, [left, this.binary(level + 1)]);
      const chained = operators === COMPARISONS && this.take(operators);
      if (chained)
        throw new FormulaError(phrase("Join two comparisons with {word}.", { word: "and" }), chained);
    }
    return left;
  }

  /** Spreadsheets and mathematics disagree on `-2^2` and `2^3^2`, so both need parentheses. */
  private power(): Syntax {
    const isNegated = this.next.type === "symbol" && this.next.text === "-";
    const base = this.signed();
    const operator = this.take(["^"]);
    if (!operator) return base;
    const power = call(operator, [base, this.signed()]);
    if (isNegated)
      throw new FormulaError(phrase("Add parentheses: {a} or {b}.", { a: "-(a^b)", b: "(-a)^b" }), power);
    if (this.take(["^"]))
      throw new FormulaError(phrase("Add parentheses: {a} or {b}.", { a: "(a^b)^c", b: "a^(b^c)" }), power);
    return power;
  }

  private signed(): Syntax {
    const sign = this.take(["-", "+"]);
    const value = this.value();
    return sign?.text === "-" ? call(sign, [value]) : value;
  }

  private value(): Syntax {
    const token = this.next;
    if (this.take(["("])) {
      const inner = this.nested(0);
      this.close(token);
      return inner;
    }
    if (["symbol", "unclosed", "end"].includes(token.type)) throw this.unexpected();
    this.at++;
    const opening = token.type === "word" && this.take(["("]);
    if (!opening) return token;
    const empty = this.take([")"]);
    if (empty) return call(token, [], empty.end);
    const args = [this.nested(0)];
    while (this.take([","])) args.push(this.nested(0));
    return call(token, args, this.close(opening).end);
  }

  private close(opening: Token): Token {
    const closing = this.take([")"]);
    if (closing) return closing;
    throw this.next.type === "end" ? this.unclosed(opening) : this.unexpected();
  }
}

export function parseFormula(formula: string): Syntax {
  if (formula.length > MAX_LENGTH)
    throw new FormulaError(phrase("A formula can have {n} characters.", { n: String(MAX_LENGTH) }));
  return new Parser(formula).whole();
}

import { parseArgs } from "node:util";
import { badRequest } from "../../model/errors.js";
import { suggestion } from "../../model/nearest.js";

/** An option's placeholder (empty for a switch) and what it does. */
export type Option = [placeholder: string, meaning: string];

export interface Command {
  summary: string;
  /** What follows the command's name. A name that ends in `…` may be repeated. */
  operand?: string;
  options: Record<string, Option>;
  /** Gives the exit code, or nothing for 0. */
  run(given: Arguments): Promise<number | void>;
}

/** A command line, checked against its command. */
export class Arguments {
  readonly operands: string[] = [];
  private readonly values = new Map<string, string[]>();

  constructor({ options, operand }: Command, words: string[]) {
    const types = Object.entries(options).map(([name, [value]]) => [
      name,
      { type: value ? "string" : "boolean" },
    ]);
    const { tokens } = parseArgs({
      args: words,
      options: Object.fromEntries(types),
      strict: false,
      tokens: true,
    });
    for (const token of tokens) {
      if (token.kind === "positional") this.operands.push(token.value);
      if (token.kind !== "option") continue;
      const { name, rawName, value } = token;
      if (!Object.hasOwn(options, name)) {
        const hint = suggestion(
          rawName,
          Object.keys(options).map((known) => `--${known}`),
        );
        throw badRequest(`There is no option ${rawName}.${hint}`);
      }
      const [placeholder] = options[name];
      if (placeholder && (!value || value.startsWith("--")))
        throw badRequest(`${rawName} needs a value: ${placeholder}.`);
      if (!placeholder && value !== undefined) throw badRequest(`${rawName} takes no value.`);
      this.values.set(name, [...this.all(name), value ?? ""]);
    }
    if (operand && this.operands.length === 0) throw badRequest(`Give the ${operand}.`);
    const extra = operand?.endsWith("…") ? undefined : this.operands[operand ? 1 : 0];
    if (extra !== undefined) throw badRequest(`"${extra}" is not expected here.`);
  }

  all(name: string): string[] {
    return this.values.get(name) ?? [];
  }

  has(name: string): boolean {
    return this.values.has(name);
  }

  /** The option, else the environment variable. */
  text(name: string, variable?: string): string | undefined {
    return this.all(name).at(-1) ?? ((variable && process.env[variable]) || undefined);
  }

  number(name: string, variable?: string): number | undefined {
    const text = this.text(name, variable);
    if (text === undefined) return undefined;
    if (/^\d+(\.\d+)?$/.test(text)) return Number(text);
    throw badRequest(`${this.has(name) ? `--${name}` : variable} must be a number, not "${text}".`);
  }
}

export function helpTable(rows: [string, string][]): string {
  const width = Math.max(...rows.map(([name]) => name.length));
  return rows.map(([name, meaning]) => `  ${name.padEnd(width)}  ${meaning}`).join("\n");
}

export function helpOf(name: string, { summary, operand, options }: Command): string {
  const rows = Object.entries(options).map(([option, [value, meaning]]): [string, string] => [
    `--${option} ${value}`,
    meaning,
  ]);
  return `${summary}\n\nUsage: measures ${name}${operand ? ` ${operand}` : ""} [options]\n\n${helpTable(rows)}`;
}

import { existsSync, mkdirSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { badRequest } from "../../model/errors.js";
import { catalogModule } from "../client/catalog-module.js";
import { checkDatabase } from "../client/check-database.js";
import { checkEndpoint } from "../client/check.js";
import { Remote } from "../client/remote.js";
import type { Arguments, Command, Option } from "./command.js";

const HEADER_OPTION: Option = [
  '"NAME: VALUE"',
  "Sent with each request; may be repeated. MEASURES_TOKEN is sent as a bearer token",
];
const DATABASE_URL = /^(duckdb|postgres(ql)?|clickhouses?):\/\//i;
const DEFAULT_MAX_ROWS = 1_000_000;

function remoteOf(given: Arguments): Remote {
  const { MEASURES_TOKEN: token } = process.env;
  const headers: Record<string, string> = token ? { authorization: `Bearer ${token}` } : {};
  for (const header of given.all("header")) {
    const [, name, value] = /^([\w-]+):\s*(.*)$/.exec(header) ?? [];
    if (!name) throw badRequest('Write --header as "Name: value".');
    headers[name.toLowerCase()] = value;
  }
  if (given.has("origin")) headers.origin = given.text("origin")!;
  return new Remote(given.operands[0], headers);
}

const counted = (count: number, noun: string): string =>
  `${count.toLocaleString("en-US")} ${noun}${count === 1 ? "" : "s"}`;

export const checkCommand: Command = {
  summary: "Test an endpoint against the protocol, or a database as it would be served, and say what to fix.",
  operand: "URL",
  options: {
    header: HEADER_OPTION,
    origin: ["ORIGIN", "Also check that pages of this origin may call it"],
    "max-rows": ["NUMBER", `Rows to read of each resource. Default: ${DEFAULT_MAX_ROWS}`],
  },
  async run(given) {
    const options = { maxRows: given.number("max-rows") ?? DEFAULT_MAX_ROWS, origin: given.text("origin") };
    const [location] = given.operands;
    const isDatabase = DATABASE_URL.test(location) || existsSync(location);
    const { problems, advice, resources, rows } = await (isDatabase
      ? checkDatabase(location, options.maxRows)
      : checkEndpoint(remoteOf(given), options));
    // The endpoint's text must not steer the terminal.
    const print = (line: string): void => console.log(line.replace(/\p{Cc}/gu, " "));
    for (const problem of problems) print(`Problem: ${problem}`);
    for (const [text, [first, ...others]] of advice) {
      print(`Advice: ${text} (${first}${others.length ? ` and ${others.length} more` : ""})`);
    }
    print(
      `Read ${counted(rows, "row")} of ${counted(resources, "resource")}: ${counted(problems.length, "problem")}.`,
    );
    return problems.length ? 1 : 0;
  },
};

export const catalogExportCommand: Command = {
  summary: "Write an endpoint's measures and attributes as a TypeScript or JavaScript module.",
  operand: "URL",
  options: {
    output: ["FILE", "Its ending, .ts or .js, chooses the language. Default: catalog.ts"],
    header: HEADER_OPTION,
  },
  async run(given) {
    const output = given.text("output") ?? "catalog.ts";
    const language = /\.m?([tj]s)$/.exec(output)?.[1] as "ts" | "js" | undefined;
    if (!language) throw badRequest(`--output must end in .ts, .mts, .js or .mjs, and "${output}" does not.`);
    const { catalog } = await remoteOf(given).catalog();
    mkdirSync(dirname(output), { recursive: true });
    writeFileSync(output, catalogModule(catalog, language));
    console.log(`Wrote ${output}, with ${counted(catalog.datasets.length, "dataset")}.`);
  },
};

#!/usr/bin/env node
import { badRequest } from "../model/errors.js";
import { suggestion } from "../model/nearest.js";
import { VERSION } from "../model/version.js";
import { Arguments, helpOf, helpTable, type Command } from "./commands/command.js";
import { demoCommand } from "./commands/demo.js";
import { importCommand } from "./commands/import.js";
import { openCommand } from "./commands/open.js";
import { catalogExportCommand, checkCommand } from "./commands/remote.js";
import { serveCommand } from "./commands/serve.js";

const COMMANDS: Record<string, Command> = {
  open: openCommand,
  demo: demoCommand,
  serve: serveCommand,
  import: importCommand,
  check: checkCommand,
  "catalog-export": catalogExportCommand,
};

const isHelp = (word: string): boolean => word === "--help" || word === "-h";

async function main([name = "--help", ...words]: string[]): Promise<number | void> {
  if (name === "--version") return console.log(VERSION);
  if (isHelp(name) || name === "help") {
    const commands = helpTable(Object.entries(COMMANDS).map(([command, { summary }]) => [command, summary]));
    return console.log(
      `Usage: measures COMMAND [options]\n\n${commands}\n\nFor its options: measures COMMAND --help`,
    );
  }
  if (!Object.hasOwn(COMMANDS, name)) {
    throw badRequest(`There is no command "${name}".${suggestion(name, Object.keys(COMMANDS))}`);
  }
  const command = COMMANDS[name];
  return words.some(isHelp) ? console.log(helpOf(name, command)) : command.run(new Arguments(command, words));
}

try {
  process.exitCode = (await main(process.argv.slice(2))) ?? 0;
} catch (error) {
  const { message, code } = error as NodeJS.ErrnoException;
  console.error(`measures: ${message || code}`);
  process.exitCode = 1;
}

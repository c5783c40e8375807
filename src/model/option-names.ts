import { badRequest } from "./errors.js";
import { suggestion } from "./nearest.js";
import { isRecord } from "./plain.js";

const unknownNames = (options: object, names: string[]): string[] =>
  Object.keys(options).filter((name) => !names.includes(name));

const noSuchOption = (name: string, names: string[], owner: string): string =>
  `${owner} has no option "${name}".${suggestion(name, names)}`;

/** A sentence for each unknown option, where the view is right without it. */
export function optionNotices(options: object | undefined, names: string[], owner: string): string[] {
  return unknownNames(options ?? {}, names).map((name) => noSuchOption(name, names, owner));
}

/** A misspelt option would be ignored, and give a figure that looks right. */
export function checkOptionNames(options: unknown, names: string[], owner: string): void {
  if (!isRecord(options)) throw badRequest(`${owner} takes an object, such as { ${names[0]}: … }.`, owner);
  const [unknown] = unknownNames(options, names);
  if (unknown) throw badRequest(noSuchOption(unknown, names, owner), unknown);
}

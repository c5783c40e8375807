import { badRequest } from "./errors.js";
import { suggestion } from "./nearest.js";
import { isRecord } from "./plain.js";

/** A misspelt option would be ignored, and give a figure that looks right. */
export function checkOptionNames(options: unknown, names: string[], owner: string): void {
  if (!isRecord(options)) throw badRequest(`${owner} takes an object, such as { ${names[0]}: … }.`, owner);
  const unknown = Object.keys(options).find((name) => !names.includes(name));
  if (unknown) throw badRequest(`${owner} has no option "${unknown}".${suggestion(unknown, names)}`, unknown);
}

import { resolve } from "node:path";

const STAND_INS = resolve("src/model/builtins.ts");
const NAMES = { "Array.from": "standardArrayFrom", "JSON.stringify": "standardStringify" };
const CALL = /(?<![\w$]|[^.]\.)(Array\.from|JSON\.stringify)(?=\()/g;
const FOR_IN = /\b(for\s*\(\s*(?:let|var|const) \w+) in ([\w.]+)\s*\)/g;

/**
 * A Rollup plugin for pages whose libraries have changed the built-ins. Calls of two of them go to stand-ins, and
 * Tabulator's loops over an object leave out what was added to `Object.prototype`.
 */
export const standardBuiltins = {
  name: "standard-builtins",
  transform(source, id) {
    if (id === STAND_INS) return null;
    const code = id.includes("tabulator-tables")
      ? source.replace(FOR_IN, "$1 of Object.keys($2 ?? {}))")
      : source;
    const replaced = code.replace(CALL, (name) => NAMES[name]);
    const names = Object.values(NAMES).join();
    return replaced === code ? code : `import { ${names} } from ${JSON.stringify(STAND_INS)};${replaced}`;
  },
};

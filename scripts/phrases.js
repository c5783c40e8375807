// Prints what each language lacks or has in excess. With --list, prints every English phrase and where it is used.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import ts from "typescript";

const LOCALES = "src/ui/locales";

function* nodesOf(node) {
  yield node;
  const children = [];
  ts.forEachChild(node, (child) => void children.push(child));
  for (const child of children) yield* nodesOf(child);
}

const parse = (code) => [...nodesOf(ts.createSourceFile("", code, ts.ScriptTarget.Latest))];

function literalsOf(node) {
  if (ts.isConditionalExpression(node)) return [node.whenTrue, node.whenFalse].flatMap(literalsOf);
  if (ts.isTemplateExpression(node))
    throw new Error(`"${node.head.text}…" needs {placeholders} to be translated.`);
  return ts.isStringLiteralLike(node) ? [node.text] : [];
}

/** The literals that some code passes to `t`, `anything.t` or `phrase`. */
export function phrasesIn(code) {
  return parse(code)
    .filter(ts.isCallExpression)
    .filter(({ expression }) => ["t", "phrase"].includes((expression.name ?? expression).text))
    .flatMap((call) => call.arguments.slice(0, 1).flatMap(literalsOf));
}

/** Every English phrase, with the files that use it. */
export function englishPhrases() {
  const uses = new Map();
  for (const name of readdirSync("src", { recursive: true }).sort()) {
    if (!name.endsWith(".ts")) continue;
    for (const english of new Set(phrasesIn(readFileSync(join("src", name), "utf8")))) {
      uses.set(english, [...(uses.get(english) ?? []), name]);
    }
  }
  return uses;
}

/** Each language's phrases, by its locale. */
export function translations() {
  const read = (name) =>
    parse(readFileSync(join(LOCALES, name), "utf8"))
      .filter(ts.isPropertyAssignment)
      .map((property) => [property.name.text, property.initializer.text]);
  const names = readdirSync(LOCALES).filter((name) => name !== "index.ts");
  return new Map(names.map((name) => [name.replace(".ts", ""), new Map(read(name))]));
}

/** Plural forms are each language's own matter, but they must count something that the English knows. */
function placeholdersAgree(english, text) {
  const names = (phrase, pattern) => new Set([...phrase.matchAll(pattern)].map(([, name]) => name));
  const values = (phrase) => [...names(phrase, /\{(\w+)\}/g)].sort().join();
  const known = names(english, /\{(\w+)/g);
  const rest = text.replace(/\{(\w+)(\|[^|{}]*\|[^|{}]*)?\}/g, (whole, name) =>
    known.has(name) ? "" : whole,
  );
  return values(english) === values(text) && !/[{|}]/.test(rest);
}

/** What is wrong with one language, a line for each fault. */
export function faultsOf(english, phrases) {
  return [
    ...english.filter((phrase) => !phrases.get(phrase)).map((phrase) => `lacks "${phrase}"`),
    ...[...phrases].flatMap(([phrase, text]) => {
      if (!english.includes(phrase)) return `has "${phrase}" in excess`;
      return !text || placeholdersAgree(phrase, text) ? [] : `has other placeholders for "${phrase}"`;
    }),
  ];
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const uses = englishPhrases();
  if (process.argv.includes("--list")) {
    for (const [english, files] of uses) console.log(`${english}\t${files.join(" ")}`);
  } else {
    const faults = [...translations()].flatMap(([locale, phrases]) =>
      faultsOf([...uses.keys()], phrases).map((fault) => `${locale} ${fault}`),
    );
    console.log(faults.join("\n") || `Every language has all ${uses.size} phrases.`);
    process.exitCode = faults.length ? 1 : 0;
  }
}

import { readdirSync, readFileSync } from "node:fs";
import ts from "typescript";
import { applyEdits } from "./edits.js";

const LETTERS = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ";

const isThis = (node) => node?.kind === ts.SyntaxKind.ThisKeyword;

/** The names of our classes that others extend. Their short names could meet those of a subclass. */
function baseClasses() {
  const files = readdirSync("src", { recursive: true }).filter((file) => file.endsWith(".ts"));
  const code = files.map((file) => readFileSync(`src/${file}`, "utf8")).join("\n");
  return new Set(code.match(/(?<=\bextends )\w+/g));
}

/** A decorator makes the name matter, as that of a reactive property. */
function privateNames({ members }) {
  const parameters = members.find(ts.isConstructorDeclaration)?.parameters ?? [];
  const isPrivate = (member) => {
    const flags = ts.getCombinedModifierFlags(member);
    return (
      flags & ts.ModifierFlags.Private && !(flags & ts.ModifierFlags.Static) && !ts.getDecorators(member)
    );
  };
  return [...members, ...parameters]
    .filter((member) => member.name && isPrivate(member))
    .map(({ name }) => name.text);
}

/** What an identifier becomes if the member of its name is renamed: new text, nothing, or `null` if in doubt. */
function renamed(node, owner, short) {
  const { parent, text } = node;
  if (ts.isStringLiteral(node)) return ts.isElementAccessExpression(parent) ? null : undefined;
  if (parent.parent === owner && parent.name === node) return short;
  const isOwnThis = (target) => {
    const scope = ts.findAncestor(parent, (one) => ts.isFunctionLike(one) && !ts.isArrowFunction(one));
    const nearestClass = ts.findAncestor(parent, ts.isClassLike);
    return isThis(target) && nearestClass === owner && (!scope || scope.parent === owner);
  };
  // Without types, another object with a member of that name cannot be told from another instance.
  if (ts.isPropertyAccessExpression(parent) && parent.name === node)
    return isOwnThis(parent.expression) ? short : null;
  if (ts.isBindingElement(parent) && (parent.propertyName ?? parent.name) === node) {
    if (!ts.isObjectBindingPattern(parent.parent)) return undefined;
    if (!isOwnThis(parent.parent.parent.initializer)) return null;
    return parent.propertyName ? short : `${short}: ${text}`;
  }
  // A parameter that is also a member is renamed throughout the constructor.
  const constructor = ts.findAncestor(parent, ts.isConstructorDeclaration);
  if (
    !constructor?.parameters.some(
      (one) => one.name.text === text && ts.isParameterPropertyDeclaration(one, constructor),
    )
  )
    return undefined;
  if (ts.isShorthandPropertyAssignment(parent)) return `${text}: ${short}`;
  return parent.name === node && !ts.isParameter(parent) ? null : short;
}

function classEdits(owner) {
  const uses = new Map(privateNames(owner).map((name) => [name, []]));
  const visit = (node) => {
    if (ts.isIdentifier(node) || ts.isStringLiteral(node)) uses.get(node.text)?.push(node);
    ts.forEachChild(node, visit);
  };
  visit(owner);
  return [...uses.values()].slice(0, LETTERS.length).flatMap((nodes, index) => {
    const edits = nodes.map((node) => ({
      start: node.getStart(),
      end: node.end,
      text: renamed(node, owner, `$${LETTERS[index]}`),
    }));
    return edits.some(({ text }) => text === null) ? [] : edits.filter(({ text }) => text);
  });
}

/**
 * A Rollup plugin that gives short names to private members. The compiler has proved that only their own class
 * uses them. `#` fields would do as well, but they fail behind the proxies that Vue puts around objects.
 */
export function shortenPrivates() {
  const bases = baseClasses();
  return {
    name: "shorten-privates",
    transform(code, id) {
      if (!id.endsWith(".ts") || !code.includes("private ")) return null;
      const { statements } = ts.createSourceFile(id, code, ts.ScriptTarget.Latest, true);
      const classes = statements.filter((node) => ts.isClassDeclaration(node) && !bases.has(node.name.text));
      return applyEdits(code, classes.flatMap(classEdits));
    },
  };
}

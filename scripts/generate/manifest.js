// The Custom Elements Manifest: the public API of each tag, from its class and JSDoc.
import { create, ts } from "@custom-elements-manifest/analyzer";
import { litPlugin } from "@custom-elements-manifest/analyzer/src/features/framework-plugins/lit/lit.js";
import { readdirSync } from "node:fs";
import { basename, dirname, relative } from "node:path";

/** Lit's and the DOM's, which the elements only override. */
const PLATFORM_MEMBERS = ["connectedCallback", "disconnectedCallback", "adoptedCallback"];

const oneLine = (text) => text.replace(/\s+/g, " ").trim();
const byName = (a, b) => (a.name < b.name ? -1 : 1);

/** What the analyzer cannot see in the text alone: the type that a setter takes, and the words of a named union. */
function writtenType(checker, symbol) {
  const { declarations } = symbol;
  const setter = declarations.find(ts.isSetAccessor);
  const node = setter?.parameters[0].type ?? declarations[0].type;
  if (!node) return { text: checker.typeToString(checker.getTypeOfSymbol(symbol)) };
  const type = checker.getTypeFromTypeNode(node);
  const isWords = type.isUnion() && type.types.every((part) => part.isStringLiteral());
  const words = isWords && type.types.map(({ value }) => JSON.stringify(value));
  return { text: words ? words.join(" | ") : oneLine(node.getText()).replace(/ \| undefined$/, "") };
}

/** The class's own entries and its ancestors', the nearest first. */
function lineage(declaration, classes) {
  const parent = classes.get(declaration.superclass?.name);
  return [declaration, ...(parent ? lineage(parent, classes) : [])];
}

function publicDeclaration(declaration, classes, checker, node) {
  const { kind, name, tagName, description, slots, events, cssParts, cssProperties } = declaration;
  const instance = checker.getTypeAtLocation(node);
  const all = lineage(declaration, classes).flatMap((one) => one.members ?? []);
  const members = all
    .filter((member, index) => all.findIndex(({ name }) => name === member.name) === index)
    .filter((member) => (member.privacy ?? "public") === "public" && !member.static)
    .filter((member) => !PLATFORM_MEMBERS.includes(member.name))
    .map(({ inheritedFrom: _from, privacy: _privacy, ...member }) => {
      if (!member.description) throw new Error(`${name}.${member.name} needs a comment, or @internal.`);
      if (member.kind === "method") return member;
      return { ...member, type: writtenType(checker, instance.getProperty(member.name)) };
    });
  const attributes = members
    .filter((member) => member.attribute)
    .map(({ attribute, name, type, description }) => ({
      name: attribute,
      fieldName: name,
      type,
      description,
    }));
  return {
    kind,
    name,
    tagName,
    customElement: true,
    description: oneLine(description),
    superclass: { name: "LitElement", package: "lit" },
    attributes,
    members,
    events: events?.map(({ type, ...event }) => ({
      ...event,
      type: type ?? { text: `MeasuresEventMap["${event.name}"]` },
    })),
    slots,
    cssParts,
    cssProperties,
  };
}

export function createManifest() {
  const folders = readdirSync("src/elements");
  const program = ts.createProgram(
    folders.map((folder) => `src/elements/${folder}/index.ts`),
    { target: ts.ScriptTarget.ES2022, moduleResolution: ts.ModuleResolutionKind.Bundler, types: [] },
  );
  const checker = program.getTypeChecker();
  const sources = program
    .getSourceFiles()
    .filter(
      ({ fileName, text }) =>
        !relative(".", fileName).includes("node_modules") && /class \w+ extends/.test(text),
    );
  const { schemaVersion, modules } = create({ modules: sources, plugins: litPlugin() });
  const found = modules.flatMap(({ path, declarations }) => declarations.map((one) => ({ ...one, path })));
  const classes = new Map(found.filter(({ kind }) => kind === "class").map((one) => [one.name, one]));
  return {
    schemaVersion,
    modules: found
      .filter(({ tagName }) => tagName)
      .sort(byName)
      .map((declaration) => {
        const { name, tagName } = declaration;
        const node = program
          .getSourceFile(declaration.path)
          .statements.find((statement) => statement.name?.text === name);
        const path = `dist/modules/elements/${basename(dirname(declaration.path))}.js`;
        return {
          kind: "javascript-module",
          path,
          declarations: [publicDeclaration(declaration, classes, checker, node)],
          exports: [
            { kind: "js", name, declaration: { name, module: path } },
            { kind: "custom-element-definition", name: tagName, declaration: { name, module: path } },
          ],
        };
      }),
  };
}

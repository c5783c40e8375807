import { transformSync } from "esbuild";
import ts from "typescript";
import { applyEdits } from "./edits.js";

/** The literal parts of a template, each with its delimiters. */
function literalParts(template) {
  return ts.isNoSubstitutionTemplateLiteral(template)
    ? [template]
    : [template.head, ...template.templateSpans.map(({ literal }) => literal)];
}

/**
 * A Rollup plugin that shrinks `html` and `css` templates, which minifiers treat as plain strings. A sheet without
 * expressions becomes a string, which can be moved.
 */
export const compactTemplates = {
  name: "compact-templates",
  transform(code, id) {
    if (!id.endsWith(".ts") || !/\b(html|svg|css)`/.test(code)) return null;
    const edits = [];
    const replace = (node, text) => edits.push({ start: node.getStart(), end: node.end, text });
    const visit = (node) => {
      const tag = ts.isTaggedTemplateExpression(node) && node.tag.getText();
      if (tag === "css" && ts.isNoSubstitutionTemplateLiteral(node.template)) {
        const sheet = transformSync(node.template.text, { loader: "css", minify: true }).code.trim();
        replace(node, `/* @__PURE__ */ compactSheet(${JSON.stringify(sheet)})`);
      } else if (["html", "svg", "css"].includes(tag)) {
        for (const part of literalParts(node.template))
          replace(part, part.getText().replace(/\s*\n\s*/g, " "));
      }
      ts.forEachChild(node, visit);
    };
    visit(ts.createSourceFile(id, code, ts.ScriptTarget.Latest, true));
    return `import { unsafeCSS as compactSheet } from "lit";${applyEdits(code, edits)}`;
  },
};

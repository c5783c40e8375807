import { transformSync } from "esbuild";
import ts from "typescript";

/** The literal parts of a template, each with its delimiters. */
function literalParts(template) {
  return ts.isNoSubstitutionTemplateLiteral(template)
    ? [template]
    : [template.head, ...template.templateSpans.map(({ literal }) => literal)];
}

/** A Rollup plugin that shrinks `html` and `css` templates, which minifiers treat as plain strings. */
export const compactTemplates = {
  name: "compact-templates",
  transform(code, id) {
    if (!id.endsWith(".ts") || !/\b(html|svg|css)`/.test(code)) return null;
    const edits = [];
    const visit = (node) => {
      const tag = ts.isTaggedTemplateExpression(node) && node.tag.getText();
      if (["html", "svg", "css"].includes(tag)) {
        const parts = literalParts(node.template);
        for (const part of parts) {
          const text = part.getText();
          const isWholeSheet = tag === "css" && parts.length === 1 && !text.includes("\\");
          const compact = isWholeSheet
            ? `\`${transformSync(text.slice(1, -1), { loader: "css", minify: true, charset: "utf8" }).code.trim()}\``
            : text.replace(/\s*\n\s*/g, " ");
          edits.push({ start: part.getStart(), end: part.end, compact });
        }
      }
      ts.forEachChild(node, visit);
    };
    visit(ts.createSourceFile(id, code, ts.ScriptTarget.Latest, true));
    return edits
      .sort((a, b) => b.start - a.start)
      .reduce((text, { start, end, compact }) => text.slice(0, start) + compact + text.slice(end), code);
  },
};

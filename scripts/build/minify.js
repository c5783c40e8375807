import { parseAst } from "rollup/parseAst";
import { minify } from "terser";
import { applyEdits, walk } from "./edits.js";

/** One keyword compresses better than two, and the compiler has already checked the constants. */
function withoutConst(code) {
  const edits = [];
  walk(parseAst(code), ({ type, kind, start }) => {
    if (type === "VariableDeclaration" && kind === "const")
      edits.push({ start, end: start + 5, text: "let" });
  });
  return applyEdits(code, edits);
}

/** A minified script. One with no charset is read in the page's encoding, so it is all ASCII. */
export async function minified(script, { isHot = false, properties = false } = {}) {
  const { code } = await minify(withoutConst(script), {
    ecma: 2022,
    // A function that is moved to its one use is made anew at each call, which hot loops cannot afford.
    compress: { passes: 2, keep_fargs: false, reduce_funcs: !isHot },
    mangle: { properties },
    format: { ascii_only: true, comments: false, wrap_func_args: false },
  });
  return code;
}

/** gzip sees 32 KB at a time, so style sheets that lie apart cannot share their words. This lists them together. */
export function gatherSheets(module) {
  const edits = [];
  const sheets = [];
  walk(parseAst(module), (node, parent) => {
    const isArgument = parent?.type === "CallExpression" && node.type === "Literal";
    if (!isArgument || typeof node.value !== "string" || !/{[a-z-]+:[^]*}$/.test(node.value)) return;
    edits.push({ ...node, text: `styleSheets[${sheets.push(node.raw) - 1}]` });
  });
  return `const styleSheets = [${sheets}];${applyEdits(module, edits)}`;
}

const HELPERS = "\0decorators";
const DECORATOR_HELPERS = /^var __defProp = [^]*?^var __decorateClass = [^]*?^};/m;

/** A Rollup plugin. esbuild writes its helper for decorators into each module, and this keeps one. */
export function shareDecorators() {
  let helpers;
  return {
    name: "share-decorators",
    resolveId: (id) => (id === HELPERS ? id : null),
    load: (id) => (id === HELPERS ? `${helpers} export { __decorateClass };` : null),
    transform(code) {
      const [found] = DECORATOR_HELPERS.exec(code) ?? [];
      helpers ??= found;
      return found && found === helpers && code.includes("__decorateClass(")
        ? code.replace(found, `import { __decorateClass } from "${HELPERS}";`)
        : null;
    },
  };
}

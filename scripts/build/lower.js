// An app's compiler rewrites some syntax with helpers from outside the engine's function, which its text would then
// lack, and the worker would fail only on reaching them. So that syntax is rewritten beforehand, with the helpers inside.
import { transformSync } from "esbuild";
import { parseAst } from "rollup/parseAst";
import { applyEdits, walk } from "./edits.js";

const FEATURES = `async-await async-generator for-await object-rest-spread class-field class-static-field
  class-static-blocks class-private-field class-private-method`.split(/\s+/);
const supported = Object.fromEntries(FEATURES.map((feature) => [feature, false]));

/** Runs a generator, and those that it hands over to. Early ends and errors thrown in are not passed on to them. */
const RUN_NESTED = `const running = [generator];
  for (let sent; ; ) {
    const { done, value } = running.at(-1).next(sent);
    if (done && running.length === 1) return value;
    if (done) running.pop();
    else if (value?.handOverTo) running.push(value.handOverTo[Symbol.iterator]());
    sent = done ? value : value?.handOverTo ? undefined : yield value;
  }`;

/** esbuild has no other form for `yield*`, but gives it a helper each time that it lowers async generators. */
function withoutYieldStar(code) {
  const [generators, delegations] = [[], []];
  walk(parseAst(code, { allowReturnOutsideFunction: true }), (node) => {
    if (node.generator) generators.push(node);
    if (node.delegate) delegations.push(node);
  });
  const insert = (at, text) => ({ start: at, end: at, text });
  const delegating = generators.filter(({ start, end }) =>
    delegations.some((one) => one.start > start && one.end < end),
  );
  return applyEdits(code, [
    ...delegations.flatMap(({ start, end }) => [
      { start, end: code.indexOf("*", start) + 1, text: "yield { handOverTo:" },
      insert(end, "}"),
    ]),
    ...delegating.flatMap(({ body }) => [
      insert(body.start + 1, "const generator = function* () {"),
      insert(body.end - 1, `}.call(this); ${RUN_NESTED}`),
    ]),
  ]);
}

/** The body of a function, in syntax that compilers leave alone. */
export function lowered(body) {
  return transformSync(withoutYieldStar(body), { supported }).code;
}

/** Throws if a compiler such as Angular's would still add a helper. */
export function checkLowered(code) {
  const [helper] = /^var __\w+/m.exec(transformSync(`(${code})()`, { supported }).code) ?? [];
  if (helper) throw new Error(`An app's compiler would put "${helper}" outside the engine's function.`);
}

import axe from "axe-core";

/** What axe finds on a page or in one of its frames, a line for each node. */
export async function axeFindings(frame, selector?) {
  await frame.evaluate(`window.axe || (function (define, module) {${axe.source}})()`);
  return frame.evaluate(`axe
    .run(${JSON.stringify(selector) ?? "document"}, { iframes: false, resultTypes: ["violations"] })
    .then(({ violations }) => violations.flatMap(({ id, nodes }) =>
      nodes.map((node) => [id, node.target, node.failureSummary].join(": "))))`);
}

/** The code with each range from `start` to `end` replaced by its `text`. The ranges must not overlap. */
export function applyEdits(code, edits) {
  let at = 0;
  const pieces = edits
    .toSorted((a, b) => a.start - b.start)
    .map(({ start, end, text }) => {
      const before = code.slice(at, start);
      at = end;
      return before + text;
    });
  return pieces.join("") + code.slice(at);
}

/** Calls `visit` with every node of an ESTree and its parent. */
export function walk(node, visit, parent) {
  if (node.type) visit(node, parent);
  for (const child of Object.values(node))
    if (child && typeof child === "object") walk(child, visit, node.type ? node : parent);
}

// Writes HTML for a user to copy.

function attribute([name, value]) {
  if (value === true) return name;
  const text = value.replaceAll("&", "&amp;").replaceAll("<", "&lt;");
  return text.includes('"') ? `${name}='${text.replaceAll("'", "&#39;")}'` : `${name}="${text}"`;
}

const LINE_LENGTH = 110;

/** An element's lines. Empty attributes are left out, and `true` is an attribute without a value. */
export function markupOf(tag, attributes, children = []) {
  const written = Object.entries(attributes)
    .filter(([, value]) => value)
    .map(attribute);
  const indented = (lines) => lines.map((line) => `  ${line}`);
  const inOneLine = `<${[tag, ...written].join(" ")}>`;
  const start = inOneLine.length > LINE_LENGTH ? [`<${tag}`, ...indented(written), ">"] : [inOneLine];
  return children.length
    ? [...start, ...indented(children), `</${tag}>`]
    : [...start.slice(0, -1), `${start.at(-1)}</${tag}>`];
}

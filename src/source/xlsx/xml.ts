// A workbook's XML is regular enough to scan. That works in pieces, without a DOM, and expands no entities.

const ENTITIES: Record<string, string> = { amp: "&", lt: "<", gt: ">", quot: '"', apos: "'" };

function unescapeXml(text: string): string {
  return text.replace(/&(?:#(x?[\da-f]{1,7})|(\w+));/gi, (whole, code?: string, name?: string) =>
    code
      ? String.fromCodePoint(Math.min(Number(`0${code}`) || 0xfffd, 0x10ffff))
      : (ENTITIES[name!] ?? whole),
  );
}

export interface XmlElement {
  attributes: string;
  content: string;
}

function patternsBy(create: (name: string) => RegExp): (name: string) => RegExp {
  const patterns = new Map<string, RegExp>();
  return (name) => patterns.get(name) ?? patterns.set(name, create(name)).get(name)!;
}

const tagPattern = patternsBy((name) => new RegExp(`<(/?)(?:\\w+:)?${name}(\\s[^<>]*?)?(/?)>`, "g"));
const attributePattern = patternsBy((name) => new RegExp(`[\\s:]${name}=(?:"([^"]*)"|'([^']*)')`));

/** The elements of one name, with any prefix. They must not hold one another. */
export function elements(xml: string, name: string): XmlElement[] {
  const tags = tagPattern(name);
  const found: XmlElement[] = [];
  let [attributes, start] = ["", 0];
  for (let tag = tags.exec(xml); tag; tag = tags.exec(xml)) {
    if (tag[1]) found.push({ attributes, content: xml.slice(start, tag.index) });
    else if (tag[3]) found.push({ attributes: tag[2] ?? "", content: "" });
    else [attributes, start] = [tag[2] ?? "", tags.lastIndex];
  }
  return found;
}

export function attribute({ attributes }: XmlElement, name: string): string | undefined {
  const match = attributePattern(name).exec(attributes);
  const value = match?.[1] ?? match?.[2];
  return value?.includes("&") ? unescapeXml(value) : value;
}

/** The text of a string's runs, without the reading aids of Japanese text. */
export function richText(xml: string): string {
  const plain = /^(?:<is>)?<t>([^<&_]*)<\/t>(?:<\/is>)?$/.exec(xml);
  if (plain) return plain[1];
  const runs = elements(xml.split(/<(?:\w+:)?rPh\b/, 1)[0], "t");
  return unescapeXml(runs.map(({ content }) => content).join("")).replace(/_x([\da-fA-F]{4})_/g, (_, code) =>
    String.fromCharCode(parseInt(code, 16)),
  );
}

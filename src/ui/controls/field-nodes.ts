import { descendantComponents, lineageComponents } from "../../model/catalog.js";
import type { FieldIndex } from "../../model/field-index.js";
import type { Field, Metric } from "../../model/field.js";
import { fold } from "../../model/fold.js";
import { fieldName } from "../labels.js";
import type { Translate } from "../translate.js";

export type FieldItem = Field | Metric;

export interface FieldNode<Item> {
  id: string;
  name: string;
  hint?: string;
  item?: Item;
  isOpen?: boolean;
  /** Its own name and reference, folded and without accents, for searching. */
  words: string;
  children?: FieldNode<Item>[];
}

/** A measure's name is also found without its accents, which a keyboard may lack. */
function searchable(text: string): string {
  return fold(text)
    .normalize("NFD")
    .replace(/[\u0300-\u036f]/g, "");
}

function startsWord(text: string, word: string): boolean {
  let at = text.indexOf(word);
  while (at > 0 && /^[a-z]{2}/.test(text.slice(at - 1))) at = text.indexOf(word, at + 1);
  return at >= 0;
}

/** The fields that a component's units can reach: their own, their parts' and their parents'. */
export function reachableFields(fields: FieldIndex, componentId: string): Field[] {
  const lineage = new Set(lineageComponents(fields.catalog, componentId));
  const absent = new Set(fields.catalog.absent_fields);
  return fields.all.filter(
    ({ component, dataset, reference }) => lineage.has(component.id) && (dataset || !absent.has(reference)),
  );
}

/** Components, then processes, then measures. A period or a metric goes under its field, if that is listed. */
export function fieldNodes<Item extends FieldItem>(
  items: Item[],
  { catalog }: FieldIndex,
  componentId: string,
  t: Translate,
): FieldNode<Item>[] {
  type Node = FieldNode<Item>;
  const nodes = new Map<string, Node>();
  const add = (parent: Node | undefined, id: string, name: string, rest: Partial<Node> = {}): Node => {
    if (nodes.has(id)) return nodes.get(id)!;
    const node = { id, name, words: searchable(name), ...rest };
    nodes.set(id, node);
    if (parent) (parent.children ??= []).push(node);
    return node;
  };

  const isOneProcess = catalog.processes.filter(({ calculated }) => !calculated).length === 1;
  const lineage = lineageComponents(catalog, componentId);
  const below = descendantComponents(catalog, componentId);
  const roots = [...new Set([...lineage, ...catalog.components.map(({ id }) => id)])].map((id) => {
    const isRelative = id !== componentId && lineage.includes(id);
    const hint = isRelative ? (below.has(id) ? t("Sub-part") : t("Parent")) : undefined;
    const { name } = catalog.components.find((component) => component.id === id)!;
    return add(undefined, `component ${id}`, name, { hint, isOpen: true });
  });

  // Measures come before a process's own fields, processes before a component's, and fields before their periods.
  const rank = (item: FieldItem): number =>
    "metric" in item || item.base ? 3 : item.dataset ? 0 : item.process ? 1 : 2;
  for (const item of [...items].sort((a, b) => rank(a) - rank(b))) {
    const given: FieldItem = item;
    const isMetric = "metric" in given;
    const field = isMetric ? given.field : given;
    const { component, process, dataset } = field;
    const root = nodes.get(`component ${component.id}`);
    const group = process?.calculated
      ? add(root, `calculated ${component.id}`, t("Calculated"), { isOpen: true })
      : process
        ? add(root, `process ${process.id}`, process.name, { isOpen: isOneProcess })
        : add(root, `details ${component.id}`, t("Details"));
    const owner = isMetric ? dataset && field : field.base;
    const parent = owner && nodes.get(owner.id);
    const own = isMetric ? t(given.name) : fieldName(field, t);
    const name = owner && !parent ? `${fieldName(owner, t)} · ${own}` : own;
    const words = searchable(`${name} ${owner ? "" : (dataset?.id ?? "")}`);
    add(parent ?? group, isMetric ? `metric ${item.reference}` : field.id, name, {
      item,
      words,
      hint: owner ? undefined : dataset?.unit,
    });
  }
  return roots.filter((root) => root.children);
}

/** The matching items, inside their groups. Each word must be in the item's name or in one of its groups' names. */
export function searchNodes<Item>(nodes: FieldNode<Item>[], search: string): FieldNode<Item>[] {
  const keep = (candidates: FieldNode<Item>[], words: string[]): FieldNode<Item>[] =>
    candidates.flatMap((node) => {
      // A group's name counts only from the start of a word, or "pin" would list all of a spin test.
      const missing = words.filter(
        (word) => !(node.item ? node.words.includes(word) : startsWord(node.words, word)),
      );
      if (node.item && missing.length === 0) return { ...node, isOpen: false };
      const children = node.children && keep(node.children, missing);
      return children?.length ? { ...node, children, isOpen: true } : [];
    });
  return keep(nodes, searchable(search).split(/\s+/).filter(Boolean));
}

/** What Enter takes: an item of exactly that name, else the first one found. */
export function bestMatch<Item>(nodes: FieldNode<Item>[], search: string): FieldNode<Item> | undefined {
  const found = (node: FieldNode<Item>): FieldNode<Item>[] =>
    node.isOpen ? node.children!.flatMap(found) : [node];
  const all = nodes.flatMap(found);
  const name = fold(search.trim());
  return all.find((node) => fold(node.name) === name) ?? all[0];
}

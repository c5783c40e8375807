import { descendantComponents, lineageComponents, type Catalog } from "../../model/catalog.js";
import { commonParent } from "../../model/formula/pairing.js";

/** Each unit of `from` is joined to its descendants and ancestors in `to`. */
export interface Join {
  from: string;
  to: string;
}

/** Whether every chain of links between two components passes through a third. */
function liesBetween(catalog: Catalog, start: string, end: string, middle: string): boolean {
  const cut = { ...catalog, components: catalog.components.filter(({ id }) => id !== middle) };
  return !descendantComponents(cut, start).has(end) && !descendantComponents(cut, end).has(start);
}

/**
 * The joins that lead from `root` to each of `components`, every `from` before its use. One that lies beyond
 * another is joined through it, so that a motor is paired with its own bearings and not with its drone's other
 * ones. Side branches, such as a motor and a battery, meet in the component that holds both.
 */
export function joinPath(catalog: Catalog, root: string, components: Iterable<string>): Join[] {
  const lineage = lineageComponents(catalog, root);
  const wanted = [...new Set(components)].filter((id) => id !== root);
  const startOf = new Map<string, string>();
  for (const id of wanted) {
    const start = (!lineage.includes(id) && commonParent(catalog, [root, id])) || root;
    startOf.set(id, start);
    if (start !== root) startOf.set(start, root);
  }
  const stops = new Map(
    [...startOf].map(([id, start]) => {
      const isRelated = lineageComponents(catalog, start).includes(id);
      const others = [...startOf.keys()].filter((other) => other !== id && other !== start);
      return [id, isRelated ? others.filter((other) => liesBetween(catalog, start, id, other)) : []];
    }),
  );
  const joins: Join[] = [];
  const add = (id: string, trail: string[]): void => {
    if (id === root || joins.some(({ to }) => to === id)) return;
    // The trail guards against components that hold one another.
    const [nearest] = stops
      .get(id)!
      .filter((stop) => !trail.includes(stop))
      .sort((a, b) => stops.get(b)!.length - stops.get(a)!.length);
    const from = nearest ?? startOf.get(id)!;
    add(from, [...trail, id]);
    joins.push({ from, to: id });
  };
  for (const id of startOf.keys()) add(id, []);
  return joins;
}

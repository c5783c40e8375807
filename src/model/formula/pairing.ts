// Which units a formula gives a value to, and how its operands reach them. Only the catalog decides this.
import { ancestorComponents, lineageComponents, type Catalog } from "../catalog.js";

/** The first of the components that has none of the others below it. */
export function lowestComponent(catalog: Catalog, ids: string[]): string | undefined {
  const isAbove = (id: string, other: string): boolean =>
    other !== id && ancestorComponents(catalog, other).has(id);
  return ids.find((id) => !ids.some((other) => isAbove(id, other))) ?? ids[0];
}

/** The nearest component that holds all of these, other than one of themselves. */
export function commonParent(catalog: Catalog, ids: string[]): string | undefined {
  const [first, ...others] = ids.map((id) => ancestorComponents(catalog, id));
  const parents = [...first].filter((id) => !ids.includes(id) && others.every((above) => above.has(id)));
  return lowestComponent(catalog, parents);
}

export const areKin = (catalog: Catalog, one: string, other: string): boolean =>
  lineageComponents(catalog, one).includes(other);

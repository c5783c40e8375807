import { basename } from "node:path";

/** A manifest's elements, each with its name under `measures-elements/elements/` and its members by kind. */
export function elementsOf({ modules }) {
  return modules.map(({ path, declarations: [element] }) => ({
    events: [],
    slots: [],
    cssParts: [],
    cssProperties: [],
    ...element,
    module: basename(path, ".js"),
    properties: element.members.filter(({ kind }) => kind === "field"),
    methods: element.members.filter(({ kind }) => kind === "method"),
  }));
}

import { ContextRoot } from "@lit/context";

let root: ContextRoot | undefined;

/** Registers a tag, unless another copy of the library has, or there is no DOM. */
export function define(tag: string, element: CustomElementConstructor): void {
  if (typeof document === "undefined" || customElements.get(tag)) return;
  // Keeps the requests of children that are upgraded before their provider.
  if (!root) (root = new ContextRoot()).attach(document.documentElement);
  customElements.define(tag, element);
}

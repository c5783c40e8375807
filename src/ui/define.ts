import type { ReactiveElement } from "lit";
import { VERSION } from "../model/version.js";

type Versioned = CustomElementConstructor & { measuresVersion?: string };

/**
 * Lets a dashed attribute's name stand for its property. Vue and React set a property only where the element has one
 * of that very name, and would otherwise turn `:filter-by="list"` and `:no-cache="false"` into text.
 */
function aliasAttributes(element: typeof ReactiveElement): void {
  for (const [name, { attribute, type }] of element.elementProperties) {
    if (typeof attribute !== "string" || !attribute.includes("-")) continue;
    Object.defineProperty(element.prototype, attribute, {
      get() {
        return this[name];
      },
      set(value) {
        this[name] = type === Boolean && value === "" ? true : value;
      },
    });
  }
}

/** Registers a tag, unless there is no DOM or another copy of the library came first. */
export function define(tag: string, element: Versioned & typeof ReactiveElement): void {
  if (typeof document === "undefined") return;
  const existing: Versioned | undefined = customElements.get(tag);
  if (!existing) {
    element.measuresVersion = VERSION;
    // Reading this makes Lit collect the properties, before any element is upgraded.
    Reflect.get(element, "observedAttributes");
    aliasAttributes(element);
    customElements.define(tag, element);
  } else if (existing.measuresVersion !== VERSION) {
    console.warn(
      `<${tag}> is already defined by version ${existing.measuresVersion}; version ${VERSION} is not used.`,
    );
  }
}

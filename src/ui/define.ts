import { VERSION } from "../model/version.js";

type Versioned = CustomElementConstructor & { measuresVersion?: string };

/** Registers a tag, unless there is no DOM or another copy of the library came first. */
export function define(tag: string, element: Versioned): void {
  if (typeof document === "undefined") return;
  const existing: Versioned | undefined = customElements.get(tag);
  if (!existing) {
    element.measuresVersion = VERSION;
    customElements.define(tag, element);
  } else if (existing.measuresVersion !== VERSION) {
    console.warn(
      `<${tag}> is already defined by version ${existing.measuresVersion}; version ${VERSION} is not used.`,
    );
  }
}

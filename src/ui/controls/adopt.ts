import type { CSSResult } from "lit";

export function shadowRootOf(element: Element): ShadowRoot {
  return element.shadowRoot ?? (element.getRootNode() as ShadowRoot);
}

/** Gives a control its styles in the root where it is shown, so that no element has to list them. */
export function adopt(element: Element, ...styles: CSSResult[]): void {
  const root = shadowRootOf(element);
  const missing = styles
    .map((style) => style.styleSheet!)
    .filter((sheet) => !root.adoptedStyleSheets.includes(sheet));
  if (missing.length) root.adoptedStyleSheets = [...root.adoptedStyleSheets, ...missing];
}

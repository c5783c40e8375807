import type { CSSResult } from "lit";
import { windowOf } from "./host-window.js";
import { quirks } from "./theme.js";

/** A constructed style sheet works only in the document whose window made it. */
const sheets = new WeakMap<Document, Map<CSSResult, CSSStyleSheet>>();
/** Every style that each root has been given, in order. */
const adopted = new WeakMap<ShadowRoot, Set<CSSResult>>();

export function shadowRootOf(element: Element): ShadowRoot {
  return element.shadowRoot ?? (element.getRootNode() as ShadowRoot);
}

function sheetFor(root: ShadowRoot, style: CSSResult): CSSStyleSheet {
  const made = sheets.get(root.ownerDocument) ?? new Map<CSSResult, CSSStyleSheet>();
  sheets.set(root.ownerDocument, made);
  if (!made.has(style)) {
    const sheet = new (windowOf(root).CSSStyleSheet)();
    sheet.replaceSync(style.cssText);
    made.set(style, sheet);
  }
  return made.get(style)!;
}

/**
 * Adds styles to the shadow root of an element, or to the one that it is in. It also restores the root's earlier
 * styles, which a browser takes away when the root moves to another document.
 */
export function adopt(element: Element, ...styles: CSSResult[]): void {
  const root = shadowRootOf(element);
  const { compatMode, defaultView } = root.ownerDocument;
  const all = new Set([...(adopted.get(root) ?? []), ...styles]);
  adopted.set(root, all);
  if (!defaultView) return;
  const missing = [...(compatMode === "BackCompat" ? [quirks] : []), ...all]
    .map((style) => sheetFor(root, style))
    .filter((sheet) => !root.adoptedStyleSheets.includes(sheet));
  if (missing.length) root.adoptedStyleSheets = [...root.adoptedStyleSheets, ...missing];
}

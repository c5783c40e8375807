// Puts a sheet in a shadow root of its own, where neither the page's styles nor its theme reach it.
import { render, type CSSResult, type TemplateResult } from "lit";
import { adopt } from "../../ui/adopt.js";
import { plotStyles } from "../../ui/chart/styles.js";
import { windowOf } from "../../ui/host-window.js";
import { theme } from "../../ui/theme.js";
import type { Sheet } from "./sheet.js";
import { a4Pages, paperStyles, printedAlone } from "./styles.js";

/** In pixels. */
const FONT_SIZE = 11;
const LEAST_FONT_SIZE = 4;

export function fillPaper(paper: HTMLElement, content: TemplateResult, paint: Sheet["paint"]): void {
  const root = paper.shadowRoot ?? paper.attachShadow({ mode: "open" });
  adopt(paper, ...theme, ...plotStyles, paperStyles);
  render(content, root);
  const article = root.querySelector("article")!;
  const pageHeight = parseFloat(windowOf(paper).getComputedStyle(article).minHeight);
  // The type shrinks until the page holds it all, so nothing is clipped.
  for (let size = FONT_SIZE; size >= LEAST_FONT_SIZE; size -= 0.5) {
    article.style.fontSize = `${size}px`;
    if (!paint || article.offsetHeight <= pageHeight + 1) break;
  }
  paint?.(root);
}

/** Gives the function that takes the styles away again. */
export function styleDocument(document: Document, ...styles: CSSResult[]): () => void {
  const sheet = new document.defaultView!.CSSStyleSheet();
  sheet.replaceSync(styles.join(""));
  document.adoptedStyleSheets = [...document.adoptedStyleSheets, sheet];
  return () => (document.adoptedStyleSheets = document.adoptedStyleSheets.filter((other) => other !== sheet));
}

/**
 * Until the next printing has ended, the document prints only the paper that this gives. It lies beside the body,
 * since boxes around the report could clip, scale or repeat it. The screen does not change.
 */
export function paperToPrint(document: Document): HTMLElement {
  const paper = document.createElement("div");
  const unstyle = styleDocument(document, a4Pages, printedAlone);
  // A browser that refused to print has sent no `afterprint`.
  document.querySelector("html > .measures-paper")?.remove();
  paper.className = "measures-paper";
  document.documentElement.append(paper);
  const restore = (): void => {
    paper.remove();
    unstyle();
  };
  document.defaultView!.addEventListener("afterprint", restore, { once: true });
  return paper;
}

import type { ReactiveControllerHost } from "lit";
import { windowOf } from "./host-window.js";

/**
 * Calls `redraw` as printing starts, again once the page is laid out for paper, and then for the screen. Printing does
 * not wait for a Lit update. Firefox prints a copy of the page, and so gives no call between the first and the last.
 */
export function redrawForPrint(
  host: ReactiveControllerHost & Element,
  redraw: (isPrinting: boolean) => void,
): void {
  let listening: AbortController | undefined;
  host.addController({
    hostConnected() {
      listening = new AbortController();
      const { signal } = listening;
      const view = windowOf(host);
      const paper = view.matchMedia("print");
      paper.addEventListener("change", () => redraw(paper.matches), { signal });
      view.addEventListener("beforeprint", () => redraw(true), { signal });
      view.addEventListener("afterprint", () => redraw(paper.matches), { signal });
      if (paper.matches) redraw(true);
    },
    hostDisconnected: () => listening?.abort(),
  });
}

import type { ReactiveControllerHost } from "lit";

/** Calls `redraw` once the page is laid out for paper, and again for the screen. Printing does not wait for a Lit update. */
export function redrawForPrint(host: ReactiveControllerHost, redraw: () => void): void {
  let printing: MediaQueryList | undefined;
  host.addController({
    hostConnected: () => {
      printing = matchMedia("print");
      printing.addEventListener("change", redraw);
    },
    hostDisconnected: () => printing?.removeEventListener("change", redraw),
  });
}

import {
  html,
  nothing,
  type ReactiveController,
  type ReactiveControllerHost,
  type TemplateResult,
} from "lit";
import { toMeasuresError, type MeasuresError } from "../model/errors.js";
import type { RequestOptions } from "../worker/client.js";
import { emit } from "./events.js";
import { icon } from "./icons.js";
import type { Translate } from "./translate.js";

/** Firefox may still be reading the blob some time after the click. */
const URL_LIFETIME_MS = 40_000;

/** Saves a file, in the window that shows `host`. `name` may be any text, and includes the extension. */
export function download(host: Element, file: Blob, name: string): void {
  const link = host.ownerDocument.createElement("a");
  link.href = URL.createObjectURL(file);
  link.download = name.replace(/[\\/:*?"<>|\p{C}]+/gu, " ").trim();
  // The link is never on the page, so a host's router does not see the click.
  link.click();
  setTimeout(URL.revokeObjectURL, URL_LIFETIME_MS, link.href);
}

/** One export at a time for an element, with its progress, a way to cancel it, and its failure. */
export class ExportTask implements ReactiveController {
  private running: AbortController | undefined;
  private progress = 0;
  private error: MeasuresError | undefined;

  constructor(private readonly host: ReactiveControllerHost & HTMLElement) {
    host.addController(this);
  }

  hostDisconnected(): void {
    this.cancel();
  }

  /** Builds a file and, given a `name`, saves it. A failure is shown, sent as an event, and rejects. */
  async run(build: (options: RequestOptions) => Promise<Blob>, name?: string): Promise<Blob> {
    this.cancel();
    const running = new AbortController();
    this.running = running;
    this.show(0);
    try {
      const file = await build({ signal: running.signal, onProgress: (progress) => this.show(progress) });
      if (name) download(this.host, file, name);
      return file;
    } catch (cause) {
      const error = toMeasuresError(cause);
      if (error.code !== "CANCELLED") {
        this.error = error;
        emit(this.host, "error", { error, code: error.code, message: error.message });
      }
      throw error;
    } finally {
      if (this.running === running) this.running = undefined;
      this.host.requestUpdate();
    }
  }

  /** Stops the export under way, or dismisses the last one's failure. */
  cancel(): void {
    this.running?.abort();
    this.running = undefined;
    this.error = undefined;
    this.host.requestUpdate();
  }

  /** For a toolbar. The container has the class and part `export`. */
  render(t: Translate): TemplateResult | typeof nothing {
    const { running, error } = this;
    if (!running && !error) return nothing;
    return html`<span class="export" part="export" .style=${"display:inline-flex;align-items:center;gap:6px"}>
      ${error ? html`<span role="alert">${error.message}</span>` : html`<progress aria-label=${t("Exporting…")} .value=${this.progress}></progress>`}
      <button
        type="button"
        class="button quiet"
        aria-label=${error ? t("Dismiss") : t("Cancel export")}
        @click=${() => this.cancel()}
      >
        ${icon("close")}
      </button>
    </span>`;
  }

  private show(progress: number): void {
    this.progress = progress;
    this.host.requestUpdate();
  }
}

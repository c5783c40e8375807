import { html, type ReactiveController, type TemplateResult } from "lit";
import { selectUnit } from "../cells/index.js";
import { adopt } from "../adopt.js";
import { formStyles, searchInput } from "../controls/form.js";
import type { MeasuresElement } from "../measures-element.js";
import { splitList } from "./operands.js";

/** Longer than the gap between a scanner's keys, so that a scan is one search. */
const TYPING_PAUSE_MS = 120;

/** Scanners send separators such as GS, which no serial number holds. */
const withoutControls = (text: string): string => text.replace(/(?![\t\r\n])\p{Cc}/gu, "");

/** The provider's search: a piece of a serial number, a pasted list of whole ones, or a scan that ends in Enter. */
export class SearchBox implements ReactiveController {
  private text = "";
  /** The terms that `text` stands for, to tell a change made elsewhere from our own. */
  private terms: string[] | undefined;
  private typing: { timer: ReturnType<typeof setTimeout>; done(): void } | undefined;

  constructor(private readonly host: MeasuresElement) {
    host.addController(this);
  }

  hostDisconnected(): void {
    this.stopWaiting();
    this.terms = undefined;
  }

  render(): TemplateResult {
    const terms = this.host.store?.state.search;
    adopt(this.host, formStyles);
    if (terms !== this.terms) this.text = terms?.join(", ") ?? "";
    this.terms = terms;
    return html`<div class="search-box" @keydown=${this.onKey} @paste=${this.onPaste}>
      ${searchInput(this.host.t("Search serial numbers"), this.text, this.onInput)}
    </div>`;
  }

  private stopWaiting(): void {
    clearTimeout(this.typing?.timer);
    this.typing?.done();
    this.typing = undefined;
  }

  private commit(terms = splitList(withoutControls(this.text))): void {
    const { store } = this.host;
    this.stopWaiting();
    if (!store || JSON.stringify(terms) === JSON.stringify(store.state.search)) return;
    this.terms = terms;
    store.set({ search: terms });
  }

  /** Lets the views that follow the selection show a scanned unit at once. */
  private async selectExact(identifier: string): Promise<void> {
    const { store } = this.host;
    const { terms } = this;
    const [unit] = await store!.query("history.find", { identifier, componentId: store!.state.componentId });
    if (unit && terms === store!.state.search) selectUnit(this.host, unit);
  }

  private readonly onInput = (text: string): void => {
    this.text = text;
    this.stopWaiting();
    this.host.store?.pending.track(
      new Promise<void>(
        (done) => (this.typing = { done, timer: setTimeout(() => this.commit(), TYPING_PAUSE_MS) }),
      ),
    );
  };

  private readonly onKey = (event: KeyboardEvent): void => {
    if (event.key === "Escape" && this.text) {
      event.preventDefault();
      this.commit([]);
      this.text = "";
      this.host.requestUpdate();
    }
    if (event.key !== "Enter") return;
    if (this.typing) this.commit();
    // The next scan then replaces this one.
    (event.target as HTMLInputElement).select();
    if (this.terms?.length === 1) this.host.store!.pending.track(this.selectExact(this.terms[0]));
  };

  /** A one-line field would turn the line breaks of a spreadsheet's column into spaces. */
  private readonly onPaste = (event: ClipboardEvent): void => {
    const pasted = withoutControls(event.clipboardData?.getData("text/plain") ?? "");
    if (!/[\r\n\t]/.test(pasted.trim())) return;
    event.preventDefault();
    const terms = splitList(pasted);
    this.text = terms.join(", ");
    this.commit(terms);
    this.host.requestUpdate();
  };
}

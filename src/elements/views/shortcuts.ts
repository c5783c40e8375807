import type { ReactiveController } from "lit";
import { keyPress, typingField } from "../../ui/key-press.js";
import type { MeasuresElement } from "../../ui/measures-element.js";

/** Ctrl+Z, Ctrl+Shift+Z and Ctrl+Y, within the provider around an element, or else the element that it is part of. */
export class UndoShortcuts implements ReactiveController {
  private listening: AbortController | undefined;
  /** Focus falls to the body when its control is rendered away, as a chip's is when it is removed. */
  private wasInside = false;

  constructor(private readonly host: MeasuresElement) {
    host.addController(this);
  }

  hostConnected(): void {
    this.listening = new AbortController();
    const { signal } = this.listening;
    const page = this.host.ownerDocument;
    const note = (event: Event): void => void (this.wasInside = this.isInside(event));
    for (const type of ["pointerdown", "focusin"])
      page.addEventListener(type, note, { capture: true, signal });
    page.addEventListener("keydown", (event) => this.onKey(event), { signal });
  }

  hostDisconnected(): void {
    this.listening?.abort();
  }

  private isInside(event: Event): boolean {
    const { host } = this;
    const region = host.closest("measures-provider") ?? (host.getRootNode() as ShadowRoot).host ?? host;
    return event.composedPath().includes(region);
  }

  private onKey(event: KeyboardEvent): void {
    const { store, ownerDocument } = this.host;
    const { key, ctrl, alt, shift } = keyPress(event);
    if (!store || !ctrl || alt || (key !== "z" && key !== "y")) return;
    const isOurs = event.target === ownerDocument.body ? this.wasInside : this.isInside(event);
    if (!isOurs || event.defaultPrevented || typingField(event)) return;
    event.preventDefault();
    if (key === "y" || shift) store.history.redo();
    else store.history.undo();
  }
}

import { html } from "lit";
import { pointIn } from "../coordinates.js";
import { icon } from "../icons.js";
import type { MeasuresElement } from "../measures-element.js";
import { shadowRootOf } from "../adopt.js";
import { openPopup, type Popup, type PopupOptions } from "./popup.js";

/** Opens a modal dialog with a title and a close button. `opener` is one of our elements or lies within one. */
export function openDialog(opener: Element, options: PopupOptions): Popup {
  const { t } = shadowRootOf(opener).host as MeasuresElement;
  const element = opener.ownerDocument.createElement("dialog");
  const content = (popup: Popup): unknown => html`
    <div class="popup-title">
      <h2>${options.label}</h2>
      <button type="button" class="button quiet" aria-label=${t("Close")} @click=${popup.close}>
        ${icon("close")}
      </button>
    </div>
    <div class="popup-body">${options.content(popup)}</div>
  `;

  function show(popup: Popup): void {
    // A text selection that ends on the backdrop also fires a click there, and must not close the dialog.
    let pressed: EventTarget | null = null;
    element.addEventListener("close", popup.close);
    element.addEventListener("click", (event) => {
      const { x, y } = pointIn(element, event);
      const isOutside = x < 0 || y < 0 || x > element.offsetWidth || y > element.offsetHeight;
      if (event.target === element && isOutside && pressed === element) popup.close();
    });
    element.addEventListener("pointerdown", ({ target }) => (pressed = target));
    element.showModal();
  }

  return openPopup(opener, { ...options, content }, { element, show, hide: () => element.close() });
}

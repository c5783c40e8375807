import { html, type TemplateResult } from "lit";
import type { Translate } from "../../ui/translate.js";
import { TAB_NAMES, TABS, type Tab } from "./layout.js";

/** Arrow keys move only the focus, since opening a tab starts its computing. */
function moveFocus(event: KeyboardEvent): void {
  const tabs = [...(event.currentTarget as Element).querySelectorAll("button")];
  const at = tabs.indexOf(event.target as HTMLButtonElement);
  const places: Record<string, number> = { ArrowLeft: at - 1, ArrowRight: at + 1, Home: 0, End: -1 };
  if (!Object.hasOwn(places, event.key)) return;
  event.preventDefault();
  tabs.at(places[event.key] % tabs.length)!.focus();
}

export function renderTabs(t: Translate, current: Tab, open: (tab: Tab) => void): TemplateResult {
  return html`<div class="tabs" part="tabs" role="tablist" @keydown=${moveFocus}>
    ${TAB_NAMES.map(
      (tab) =>
        html`<button
          type="button"
          role="tab"
          id="tab-${tab}"
          aria-controls="panel"
          aria-selected=${tab === current}
          tabindex=${tab === current ? 0 : -1}
          @click=${() => open(tab)}
        >
          ${t(TABS[tab])}
        </button>`,
    )}
  </div>`;
}

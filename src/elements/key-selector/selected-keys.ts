import { html, type TemplateResult } from "lit";
import type { MeasureKey } from "../../model/measure-key.js";
import { moveKey, removeKey } from "../../state/actions.js";
import { formulaEntries } from "../../ui/formula/index.js";
import { iconButton } from "../../ui/controls/form.js";
import { followDrag, openMenu, type MenuEntry } from "../../ui/controls/index.js";
import {
  addAgainItem,
  aggregationItem,
  openFilterEditor,
  openKeyEditor,
  openTimeOperatorDialog,
} from "../../ui/editors/index.js";
import { icon } from "../../ui/icons.js";
import { keyLabel } from "../../ui/labels.js";
import type { MeasuresElement } from "../../ui/measures-element.js";

/** The list of selected keys. Items are reused by position, so focus outlives an edit that changes a key. */
export class SelectedKeys {
  private drag: { from: number; to: number } | undefined;
  private announcement = "";

  constructor(private readonly host: MeasuresElement) {}

  render(): TemplateResult {
    const { t } = this.host;
    const { keys } = this.host.store!.state;
    return html`<div class="selected" part="selected">
      <div class="heading" id="selected">${t("Selected")} <span class="badge">${keys.length}</span></div>
      ${
        keys.length
          ? html`<ul aria-labelledby="selected">
              ${keys.map((key, index) => this.renderKey(key, index))}
            </ul>`
          : html`<p class="muted">${t("Pick a measure above to add it.")}</p>`
      }
      <span class="visually-hidden" role="status">${this.announcement}</span>
    </div>`;
  }

  private get keyItems(): HTMLElement[] {
    return [...this.host.renderRoot.querySelectorAll<HTMLElement>(".key")];
  }

  private nameOf(key: MeasureKey): string {
    return keyLabel(this.host.store!.state.fields!, key, this.host.t);
  }

  private renderKey(key: MeasureKey, index: number): TemplateResult {
    const { t } = this.host;
    const store = this.host.store!;
    const name = this.nameOf(key);
    const { component, process, dataset } = store.state.fields!.fieldOf(key);
    const path = [component.name, dataset && process!.name, name].filter(Boolean).join(" › ");
    const load = store.loadStateOf(key);
    const { from = -1, to = -1 } = this.drag ?? {};
    const dragState =
      index === from ? "dragged" : index === to ? (to < from ? "drop-before" : "drop-after") : "";
    const note =
      load.status === "loading"
        ? load.rows > 0 && t("{n} {n|row|rows}", { n: load.rows })
        : process && component.id !== store.state.componentId && component.name;
    return html`<li
      class="key ${dragState}"
      part="key"
      @pointerdown=${(event: PointerEvent) => this.onPress(event, index)}
    >
      <button
        type="button"
        class="button quiet grip"
        aria-label=${t("Move {name} with the up and down arrows", { name })}
        @keydown=${(event: KeyboardEvent) => this.onGripKey(event, index)}
      >
        ${icon("grip")}
      </button>
      <span class="name" title=${path}>${name}</span>
      <span class="muted clip">${note || ""}</span>
      ${iconButton("more", t("Options for {name}", { name }), (button) => this.openOptions(button, key, index), "menu")}
      ${iconButton("close", t("Remove {name}", { name }), () => this.remove(key, index))}
      ${load.status === "loading" ? html`<progress aria-label=${t("Loading {name}", { name })}></progress>` : ""}
      ${
        load.status === "failed"
          ? html`<div class="failure">
              <span role="alert">${load.error.message}</span>
              <button type="button" class="button" @click=${() => this.retry(index)}>
                ${icon("retry")}${t("Retry")}
              </button>
            </div>`
          : ""
      }
    </li>`;
  }

  private openOptions(button: HTMLElement, key: MeasureKey, index: number): void {
    const { host } = this;
    const { t } = host;
    const isLast = index === this.keyItems.length - 1;
    const entries: MenuEntry[] = [
      ...formulaEntries(host, button, host.store!.state.fields!.fieldOf(key)),
      "separator",
      aggregationItem(host, key),
      addAgainItem(host, key),
      "separator",
      { label: t("Label and format…"), icon: "settings", action: () => openKeyEditor(host, button, key) },
      { label: t("Time operator…"), icon: "clock", action: () => openTimeOperatorDialog(host, button, key) },
      { label: t("Filter…"), icon: "filter", action: () => openFilterEditor(host, button, key) },
      "separator",
      { label: t("Move up"), icon: "up", disabled: index === 0, action: () => this.move(index, index - 1) },
      { label: t("Move down"), icon: "down", disabled: isLast, action: () => this.move(index, index + 1) },
    ];
    openMenu(button, entries, { label: this.nameOf(key) });
  }

  private async focusItem(index: number, control: string): Promise<void> {
    await this.host.updateComplete;
    const { keyItems } = this;
    const item = keyItems[Math.min(index, keyItems.length - 1)];
    (item?.querySelector<HTMLElement>(control) ?? this.host.renderRoot.querySelector("input"))?.focus();
  }

  private retry(index: number): void {
    this.host.store!.retry();
    void this.focusItem(index, ".grip");
  }

  private remove(key: MeasureKey, index: number): void {
    this.announcement = this.host.t("{name} removed", { name: this.nameOf(key) });
    removeKey(this.host.store!, key);
    void this.focusItem(index, "[aria-haspopup] + button");
  }

  private move(from: number, to: number): void {
    const store = this.host.store!;
    const { keys } = store.state;
    if (from === to || !keys[from] || !keys[to]) return;
    const values = { name: this.nameOf(keys[from]), position: to + 1, count: keys.length };
    this.announcement = this.host.t("{name} is now {position} of {count}", values);
    moveKey(store, from, to);
    void this.focusItem(to, ".grip");
  }

  private onGripKey(event: KeyboardEvent, index: number): void {
    const to = { ArrowUp: index - 1, ArrowDown: index + 1, Home: 0, End: this.keyItems.length - 1 }[
      event.key
    ];
    if (to === undefined) return;
    event.preventDefault();
    this.move(index, to);
  }

  private onPress(press: PointerEvent, from: number): void {
    if ((press.target as Element).closest("button:not(.grip), .failure")) return;
    followDrag(press, {
      move: ({ clientY }) => {
        const { keyItems } = this;
        const under = keyItems.findIndex((item) => clientY < item.getBoundingClientRect().bottom);
        this.drag = { from, to: under < 0 ? keyItems.length - 1 : under };
        keyItems[this.drag.to]?.scrollIntoView({ block: "nearest" });
        this.host.requestUpdate();
      },
      end: (release) => {
        if (release) this.move(from, this.drag!.to);
        this.drag = undefined;
        this.host.requestUpdate();
      },
    });
  }
}

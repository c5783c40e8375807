import { html, nothing } from "lit";
import { fold } from "../../model/fold.js";
import { icon, type ICON_PATHS } from "../icons.js";
import { keyPress } from "../key-press.js";
import { openPopover, type PopoverOptions, type Popup } from "./popup.js";

export interface MenuItem {
  label: string;
  icon?: keyof typeof ICON_PATHS;
  /** Muted text at the end of the item. */
  hint?: string;
  /** True or false makes it an item with a check mark. */
  checked?: boolean;
  /** The check mark is one choice among several. */
  radio?: boolean;
  disabled?: boolean;
  /** Runs once the menu has closed and focus is back, so it may open another popup. */
  action?(): void;
  /** A submenu. With an `action` as well, a click or Enter acts, and hover, the arrow or Right opens it. */
  items?: MenuEntry[];
}

/** Falsy entries are left out, and so are separators with nothing to separate. */
export type MenuEntry = MenuItem | "separator" | false | null | undefined;

export type MenuOptions = Pick<PopoverOptions, "label" | "at" | "onClose">;

function tidy(entries: MenuEntry[]): (MenuItem | "separator")[] {
  return entries
    .filter((entry) => !!entry)
    .filter((entry, index, all) => entry !== "separator" || typeof all[index + 1] === "object")
    .filter((entry, index) => entry !== "separator" || index > 0);
}

/** The item that a key moves to; undefined for any other key. */
function itemFor(key: string, items: HTMLElement[], current: number): HTMLElement | undefined {
  const onward = [...items.slice(current + 1), ...items.slice(0, current + 1)];
  if (key === "ArrowDown") return onward[0];
  if (key === "ArrowUp") return items.at(Math.max(current, 0) - 1);
  if (key === "Home" || key === "End") return items.at(key === "Home" ? 0 : -1);
  if (key.length > 1) return undefined;
  return onward.find((item) => fold(item.textContent!.trim()).startsWith(fold(key)));
}

function openLevel(
  anchor: Element,
  entries: MenuEntry[],
  options: MenuOptions,
  closeAll?: () => void,
): Popup {
  let submenu: { item: MenuItem; popup: Popup } | undefined;
  const close = closeAll ?? ((): void => menu.close());

  function expand(item: MenuItem, line: HTMLElement): void {
    if (submenu?.item === item && submenu.popup.isOpen) return;
    submenu?.popup.close();
    if (item.items && !item.disabled)
      submenu = { item, popup: openLevel(line, item.items, { label: item.label }, close) };
  }

  function enter(item: MenuItem, line: HTMLElement): void {
    expand(item, line);
    if (submenu?.item === item) submenu.popup.element.querySelector<HTMLElement>(".menu-item")?.focus();
  }

  function choose(item: MenuItem, event: Event): void {
    if (item.disabled) return;
    const onArrow = (event.target as Element).closest(".menu-arrow");
    if (item.items && (!item.action || onArrow)) return enter(item, event.currentTarget as HTMLElement);
    close();
    item.action?.();
  }

  function onItemKey(item: MenuItem, event: KeyboardEvent): void {
    if (event.key === "ArrowRight") enter(item, event.currentTarget as HTMLElement);
    else if (event.key === "Enter" || event.key === " ") choose(item, event);
    else return;
    event.preventDefault();
  }

  function onHover(item: MenuItem, event: PointerEvent): void {
    // A pointer that heads for the open submenu crosses other items on its way.
    const isCrossing = submenu?.popup.isOpen && Math.abs(event.movementX) > Math.abs(event.movementY);
    if (event.pointerType === "touch" || (isCrossing && Math.hypot(event.movementX, event.movementY) < 20))
      return;
    const line = event.currentTarget as HTMLElement;
    line.focus({ preventScroll: true });
    expand(item, line);
    line.focus({ preventScroll: true });
  }

  function onKey(event: KeyboardEvent): void {
    const lines = [...menu.element.querySelectorAll<HTMLElement>(".menu-item")];
    const line = itemFor(event.key, lines, lines.indexOf(event.target as HTMLElement));
    if (event.key === "Tab") close();
    else if (event.key === "ArrowLeft" && closeAll) menu.close();
    else if (line && !keyPress(event).ctrl) {
      submenu?.popup.close();
      line.focus();
    } else return;
    event.preventDefault();
  }

  function renderItem(item: MenuItem, index: number): unknown {
    const mark = item.checked ? "check" : item.icon;
    const role = item.checked === undefined ? "menuitem" : item.radio ? "menuitemradio" : "menuitemcheckbox";
    return html`<div
      class="menu-item"
      role=${role}
      tabindex=${index === 0 ? 0 : -1}
      aria-checked=${item.checked ?? nothing}
      aria-disabled=${item.disabled || nothing}
      aria-haspopup=${item.items ? "menu" : nothing}
      @click=${(event: Event) => choose(item, event)}
      @keydown=${(event: KeyboardEvent) => onItemKey(item, event)}
      @pointermove=${(event: PointerEvent) => onHover(item, event)}
    >
      ${mark ? icon(mark) : html`<span class="icon"></span>`}
      <span class="menu-label">${item.label}</span>
      ${item.hint ? html`<span class="muted">${item.hint}</span>` : ""}
      ${item.items ? html`<span class="menu-arrow">${icon("right")}</span>` : ""}
    </div>`;
  }

  const menu = openPopover(anchor, {
    ...options,
    role: "menu",
    side: closeAll ? "beside" : "below",
    className: "menu",
    content: () =>
      html`<div @keydown=${onKey} @contextmenu=${(event: Event) => event.preventDefault()}>
        ${tidy(entries).map((entry, index) => (entry === "separator" ? html`<hr />` : renderItem(entry, index)))}
      </div>`,
  });
  return menu;
}

/** Opens a menu at `anchor`, or at a point for a context menu. */
export function openMenu(anchor: Element, entries: MenuEntry[], options: MenuOptions): Popup {
  return openLevel(anchor, entries, options);
}

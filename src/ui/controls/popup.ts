import { render, type CSSResult } from "lit";
import { adopt, shadowRootOf } from "../adopt.js";
import { windowOf } from "../host-window.js";
import { fitToViewport, place } from "./placement.js";
import { popupStyles } from "./styles.js";

/** An open popover, menu or dialog. */
export interface Popup {
  readonly element: HTMLElement;
  readonly isOpen: boolean;
  /** Renders the content again. */
  update(): void;
  close(): void;
}

export interface PopupOptions {
  /** The accessible name; a dialog's title. */
  label: string;
  /** A Lit template. Focus goes to its `data-autofocus` element, else to its first control. */
  content(popup: Popup): unknown;
  /** Styles that the content needs beyond those of the root it opens in. */
  styles?: CSSResult[];
  className?: string;
  onClose?(): void;
}

export interface PopoverOptions extends PopupOptions {
  /** A point in the viewport to open at, in place of the anchor's box. */
  at?: { x: number; y: number };
  side?: "below" | "beside";
  role?: "dialog" | "menu";
}

const CONTROLS = "a[href], button, input, select, textarea, summary, [tabindex]";

/** The open popups, each opened from within the one before it. */
const stack: { popup: Popup; anchor: Element }[] = [];

function tabStops(element: Element): HTMLElement[] {
  return [...element.querySelectorAll<HTMLElement>(CONTROLS)].filter(
    (control) => control.tabIndex >= 0 && !control.matches(":disabled") && control.offsetParent,
  );
}

function focusedElement(document: Document): HTMLElement | null {
  let focused = document.activeElement;
  while (focused?.shadowRoot?.activeElement) focused = focused.shadowRoot.activeElement;
  return focused as HTMLElement | null;
}

function keepTabInside(event: KeyboardEvent, element: HTMLElement): void {
  const stops = tabStops(element);
  if (event.shiftKey) stops.reverse();
  const leaves =
    event.target === stops.at(-1) || (event.target === element && (event.shiftKey || !stops.length));
  if (!leaves) return;
  event.preventDefault();
  stops[0]?.focus();
}

interface Surface {
  element: HTMLElement;
  show(popup: Popup, signal: AbortSignal): void;
  hide?(): void;
  position?(): void;
}

/** What popovers and dialogs share: rendering, nesting, Escape, and giving focus back. */
export function openPopup(anchor: Element, options: PopupOptions, surface: Surface): Popup {
  while (stack.length && !stack.at(-1)!.popup.element.contains(anchor)) stack.at(-1)!.popup.close();
  const { element } = surface;
  const opener = focusedElement(anchor.ownerDocument);
  const life = new AbortController();
  const view = windowOf(anchor);
  const layOut = (): void => {
    fitToViewport(element);
    surface.position?.();
  };
  // A popup that is removed from the page changes size, which is our cue to close it.
  const observer = new view.ResizeObserver(() =>
    element.offsetWidth && windowOf(element) === view ? surface.position?.() : popup.close(),
  );
  const body = element.appendChild(anchor.ownerDocument.createElement("div"));
  const popup: Popup = {
    element,
    get isOpen() {
      return !life.signal.aborted;
    },
    update() {
      if (popup.isOpen) render(options.content(popup), body);
    },
    close() {
      if (!popup.isOpen) return;
      while (stack.at(-1)!.popup !== popup) stack.at(-1)!.popup.close();
      stack.pop();
      life.abort();
      observer.disconnect();
      const focused = focusedElement(anchor.ownerDocument);
      const hadFocus = element.contains(focused) || focused === anchor.ownerDocument.body;
      surface.hide?.();
      element.remove();
      if (anchor.hasAttribute("aria-haspopup")) anchor.setAttribute("aria-expanded", "false");
      // Safari does not focus a button that is clicked, and an opener may have been rendered away.
      const back = anchor.localName === "button" || !opener?.isConnected ? (anchor as HTMLElement) : opener;
      if (hadFocus) back.focus({ preventScroll: true });
      options.onClose?.();
    },
  };

  element.className = `popup ${options.className ?? ""}`;
  element.tabIndex = -1;
  const lang = anchor.closest("[lang]")?.getAttribute("lang");
  if (lang) element.lang = lang;
  element.setAttribute("part", "popup");
  element.setAttribute("aria-label", options.label);
  const onKey = (event: KeyboardEvent): void => {
    // The element around the popup and the page's shortcuts must not act on keys meant for it.
    event.stopPropagation();
    if (event.defaultPrevented) return;
    if (event.key === "Tab") keepTabInside(event, element);
    if (event.key !== "Escape") return;
    // Otherwise Escape would also close a modal dialog of the page.
    event.preventDefault();
    popup.close();
  };
  element.addEventListener("keydown", onKey);
  // Focus falls to the body when the control that had it is rendered away.
  anchor.ownerDocument.addEventListener(
    "keydown",
    (event) => {
      const isLost = event.target === anchor.ownerDocument.body && stack.at(-1)?.popup === popup;
      if (isLost && event.key === "Escape") onKey(event);
    },
    { capture: true, signal: life.signal },
  );
  adopt(anchor, popupStyles, ...(options.styles ?? []));
  // Everything outside an open modal dialog is inert.
  (anchor.closest("dialog.popup") ?? shadowRootOf(anchor)).append(element);
  if (anchor.hasAttribute("aria-haspopup")) anchor.setAttribute("aria-expanded", "true");
  stack.push({ popup, anchor });
  popup.update();
  surface.show(popup, life.signal);
  layOut();
  view.addEventListener("resize", layOut, { signal: life.signal });
  observer.observe(element);
  const first = element.querySelector<HTMLElement>("[data-autofocus]") ?? tabStops(element)[0] ?? element;
  first.focus({ preventScroll: true });
  return popup;
}

/**
 * Opens a panel at `anchor`, in the top layer and within the anchor's shadow root. Escape or a press outside
 * closes it. So does asking for it again from the same button, which makes that button a toggle.
 */
export function openPopover(anchor: Element, options: PopoverOptions): Popup {
  const { at, side = "below", role = "dialog" } = options;
  const toggles = anchor.localName === "button" && !at;
  const shown = toggles && stack.find((entry) => entry.anchor === anchor)?.popup;
  if (shown) {
    shown.close();
    return shown;
  }
  const document = anchor.ownerDocument;
  const element = document.createElement("div");
  element.setAttribute("popover", "manual");
  element.setAttribute("role", role);
  // Measured first: the anchor may be in a popup that closes as this one opens.
  let box = at ? { left: at.x, right: at.x, top: at.y, bottom: at.y } : anchor.getBoundingClientRect();
  const position = (): void => {
    if (!at && anchor.getClientRects().length) box = anchor.getBoundingClientRect();
    place(element, box, side);
  };

  function show(popup: Popup, signal: AbortSignal): void {
    const listening = { capture: true, passive: true, signal };
    const dismiss = (event: Event): void => {
      const path = event.composedPath();
      const nested = stack.slice(stack.findIndex((entry) => entry.popup === popup));
      if (!nested.some((entry) => path.includes(entry.popup.element)) && !(toggles && path.includes(anchor)))
        popup.close();
    };
    // An older browser has no top layer for it, and leaves it a fixed box.
    element.showPopover?.();
    document.addEventListener("pointerdown", dismiss, listening);
    // Scroll events do not leave a shadow root, so each root around the anchor is listened to.
    for (let node: Node | undefined = anchor; node; node = (node.getRootNode() as ShadowRoot).host)
      node.getRootNode().addEventListener("scroll", position, listening);
  }

  return openPopup(anchor, options, { element, show, position });
}

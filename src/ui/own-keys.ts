import { isComposing, keyPress } from "./key-press.js";

const PAGE_KEYS = /^(Tab|Escape|F\d+)$/;

function isOurs(event: Event, target: Element): boolean {
  const { type, key, defaultPrevented } = event as KeyboardEvent;
  if (type === "input" || defaultPrevented || key === "Enter" || key === " ") return true;
  return target.matches("input, textarea") && !keyPress(event as KeyboardEvent).ctrl && !PAGE_KEYS.test(key);
}

/**
 * Keeps what is typed in a shadow root, and the keys that act there, from the page. Its handlers cannot see that the
 * target is a field or a button, so they would submit a form on Enter, block Backspace or run a shortcut.
 * The keys of an input method reach no handler at all, neither ours nor the page's.
 */
export function keepOwnKeys(root: Node): void {
  const keep = (event: Event): void => {
    const target = event.target as Element;
    // What the page has put in a slot passes through here too.
    if (target.getRootNode() === root && isOurs(event, target)) event.stopPropagation();
  };
  const leaveToInputMethod = (event: Event): void => {
    const press = event as KeyboardEvent;
    if ((press.target as Node).getRootNode() !== root || !isComposing(press)) return;
    press.stopPropagation();
    // The input method has had the key. The browser would go on to clear a search field or close a dialog.
    if (press.key === "Escape") press.preventDefault();
  };
  root.addEventListener("keydown", leaveToInputMethod, { capture: true });
  for (const type of ["keydown", "keypress", "keyup", "input"]) root.addEventListener(type, keep);
}

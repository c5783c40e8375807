const PAGE_KEYS = /^(Tab|Escape|F\d+)$/;

function isOurs(event: Event, target: Element): boolean {
  const { type, key, ctrlKey, metaKey, defaultPrevented } = event as KeyboardEvent;
  if (type === "input" || defaultPrevented || key === "Enter" || key === " ") return true;
  return target.matches("input, textarea") && !ctrlKey && !metaKey && !PAGE_KEYS.test(key);
}

/**
 * Keeps what is typed in a shadow root, and the keys that act there, from the page. Its handlers cannot see that the
 * target is a field or a button, so they would submit a form on Enter, block Backspace or run a shortcut.
 */
export function keepOwnKeys(root: Node): void {
  const keep = (event: Event): void => {
    const target = event.target as Element;
    // What the page has put in a slot passes through here too.
    if (target.getRootNode() === root && isOurs(event, target)) event.stopPropagation();
  };
  for (const type of ["keydown", "keypress", "keyup", "input"]) root.addEventListener(type, keep);
}

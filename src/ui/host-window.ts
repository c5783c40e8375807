/**
 * The window that shows a node. A page may move an element to a pop-out window or a frame, and the script's own window
 * then has another size and clipboard, and no animation frames while it is hidden.
 */
export function windowOf(node: Node): Window & typeof globalThis {
  // A document that has been closed, or was never shown, has no window.
  return node.ownerDocument?.defaultView ?? window;
}

// Pointer events and `getBoundingClientRect` count in the viewport's pixels. Styles, scroll positions and canvases
// count in an element's own, which CSS `zoom` and scaling transforms make larger or smaller. Convert here.
import { windowOf } from "./host-window.js";

export interface Point {
  x: number;
  y: number;
}

/** How many of the viewport's pixels one of the element's own covers. */
export function scaleOf(element: Element): Point {
  const shown = element.getBoundingClientRect();
  // Unlike `offsetWidth`, these are not rounded. All our boxes are sized by their borders.
  const { width, height } = windowOf(element).getComputedStyle(element);
  const x = shown.width / parseFloat(width) || 1;
  return { x, y: shown.height / parseFloat(height) || x };
}

/** A point of the viewport, such as a pointer event's, in an element's own pixels from its top left corner. */
export function pointIn(element: Element, { x, y }: Point): Point {
  const { left, top } = element.getBoundingClientRect();
  const scale = scaleOf(element);
  return { x: (x - left) / scale.x, y: (y - top) / scale.y };
}

/** The size of the viewport that shows an element, in the viewport's pixels. */
export function viewportOf(element: Element): { width: number; height: number } {
  const { documentElement, body, compatMode } = element.ownerDocument;
  // In quirks mode it is the body that tells the viewport's width.
  const { clientWidth } = compatMode === "BackCompat" ? body : documentElement;
  return { width: clientWidth, height: windowOf(element).innerHeight };
}

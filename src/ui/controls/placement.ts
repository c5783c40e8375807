import { pointIn, scaleOf, viewportOf } from "../coordinates.js";

/** In the viewport's pixels. */
export interface Box {
  left: number;
  top: number;
  right: number;
  bottom: number;
}

const MARGIN = 8;
const GAP = 4;

const clamp = (start: number, size: number, room: number): number =>
  Math.max(MARGIN, Math.min(start, room - size - MARGIN));

/** Tells a popup's styles how large the viewport is. CSS `zoom` multiplies `100vw` and `100dvh`, so those will not do. */
export function fitToViewport(element: HTMLElement): void {
  const { width, height } = viewportOf(element);
  const scale = scaleOf(element);
  element.style.setProperty("--_view-width", `${Math.round(width / scale.x)}px`);
  element.style.setProperty("--_view-height", `${Math.round(height / scale.y)}px`);
}

/** Puts a fixed element below or beside a box: on the other side if only that has room, and always on screen. */
export function place(element: HTMLElement, box: Box, side: "below" | "beside"): void {
  // Outside the top layer a fixed box is placed from a contained or transformed ancestor, if it has one.
  element.style.left = "0";
  element.style.top = "0";
  const { width, height } = element.getBoundingClientRect();
  const { width: roomX, height: roomY } = viewportOf(element);
  const flip = (after: number, before: number, size: number, room: number): number =>
    after + size > room - MARGIN && before - size >= MARGIN ? before - size : after;
  const left =
    side === "below" ? flip(box.left, box.right, width, roomX) : flip(box.right, box.left, width, roomX);
  const top = side === "below" ? flip(box.bottom + GAP, box.top - GAP, height, roomY) : box.top - GAP - 1;
  const { x, y } = pointIn(element, { x: clamp(left, width, roomX), y: clamp(top, height, roomY) });
  element.style.left = `${Math.round(x)}px`;
  element.style.top = `${Math.round(y)}px`;
}

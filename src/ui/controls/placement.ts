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

/** Puts a fixed element below or beside a box: on the other side if only that has room, and always on screen. */
export function place(element: HTMLElement, box: Box, side: "below" | "beside"): void {
  const { offsetWidth: width, offsetHeight: height } = element;
  const { documentElement, defaultView, body, compatMode } = element.ownerDocument;
  // In quirks mode it is the body that tells the viewport's width.
  const roomX = (compatMode === "BackCompat" ? body : documentElement).clientWidth;
  const roomY = defaultView!.innerHeight;
  const flip = (after: number, before: number, size: number, room: number): number =>
    after + size > room - MARGIN && before - size >= MARGIN ? before - size : after;
  const left =
    side === "below" ? flip(box.left, box.right, width, roomX) : flip(box.right, box.left, width, roomX);
  const top = side === "below" ? flip(box.bottom + GAP, box.top - GAP, height, roomY) : box.top - GAP - 1;
  // Outside the top layer a fixed box is placed from a contained or transformed ancestor, if it has one.
  element.style.left = element.style.top = "0";
  const origin = element.getBoundingClientRect();
  element.style.left = `${Math.round(clamp(left, width, roomX) - origin.x)}px`;
  element.style.top = `${Math.round(clamp(top, height, roomY) - origin.y)}px`;
}

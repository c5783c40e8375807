import { isComposing } from "../key-press.js";

export interface DragHandlers {
  move(event: PointerEvent): void;
  /** `event` is null if the drag was given up. Not called for a press that never moved. */
  end(event: PointerEvent | null): void;
  /** Also calls `move` while the pointer rests, for a drag that scrolls what lies under it. */
  repeats?: boolean;
}

/** Pixels that a press may wander and still be a click. */
const SLACK = 4;
const REPEAT_MS = 60;

/** Follows a press as a drag, by mouse, pen or touch. Escape gives it up. Touch needs `touch-action: none`. */
export function followDrag(press: PointerEvent, handlers: DragHandlers): void {
  if (press.button !== 0) return;
  const view = press.view!;
  const life = new AbortController();
  // The window hears events first, so the page cannot stop the release from reaching us.
  const listening = { capture: true, signal: life.signal };
  let isDragging = false;
  let repeat: number | undefined;
  const finish = (event: PointerEvent | null): void => {
    life.abort();
    view.clearTimeout(repeat);
    if (!isDragging) return;
    // A drag must not also act as a click. That click, if there is one, comes before the timer.
    const swallow = (click: Event): void => click.stopPropagation();
    view.addEventListener("click", swallow, true);
    view.setTimeout(() => view.removeEventListener("click", swallow, true));
    handlers.end(event);
  };
  const onMove = (event: PointerEvent): void => {
    if (event.pointerId !== press.pointerId) return;
    isDragging ||= Math.hypot(event.clientX - press.clientX, event.clientY - press.clientY) > SLACK;
    if (!isDragging) return;
    handlers.move(event);
    view.clearTimeout(repeat);
    if (handlers.repeats) repeat = view.setTimeout(onMove, REPEAT_MS, event);
  };
  const onKey = (event: KeyboardEvent): void => {
    if (event.key !== "Escape" || isComposing(event)) return;
    event.preventDefault();
    finish(null);
  };
  view.addEventListener("pointermove", onMove, listening);
  view.addEventListener("pointerup", finish, listening);
  view.addEventListener("pointercancel", () => finish(null), listening);
  view.addEventListener("keydown", onKey, listening);
}

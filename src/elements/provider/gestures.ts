import type { MeasuresStore } from "../../state/store.js";
import type { Gesture } from "../../state/view-history.js";
import { typingField } from "../../ui/key-press.js";

/**
 * Tells the history where the user's gestures begin and end. A press lasts until it is released and the work that
 * it started is done. Typing lasts until Enter, or until the user does something else.
 */
export function followGestures(view: Window, { history, pending }: MeasuresStore, signal: AbortSignal): void {
  let typedIn: EventTarget | undefined;

  function begin(event: Event): void {
    const { key, repeat } = event as KeyboardEvent;
    const field = event.type === "pointerdown" || key === "Enter" ? undefined : typingField(event);
    // A click on a check box, or a choice in a list, also sends `input`.
    if (repeat || (field ? field === typedIn : event.type === "input")) return;
    typedIn = field;
    history.gesture = { isTyping: Boolean(field) };
  }

  function end(): void {
    const gesture: Gesture | undefined = history.gesture;
    if (!gesture || gesture.isTyping) return;
    // The click comes after the release, and before the timer.
    view.setTimeout(async () => {
      await pending.settled();
      if (history.gesture === gesture) history.gesture = undefined;
    });
  }

  const listening = { capture: true, passive: true, signal };
  for (const type of ["pointerdown", "keydown", "input"]) view.addEventListener(type, begin, listening);
  for (const type of ["pointerup", "pointercancel", "keyup"]) view.addEventListener(type, end, listening);
  signal.addEventListener("abort", () => (history.gesture = undefined));
}

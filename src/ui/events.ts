export type EventName =
  "change" | "loading" | "error" | "select" | "drill" | "export-ready" | "column-resize";

/** Sends `measures-<name>`. False if a listener prevented its default action. */
export function emit(target: EventTarget, name: EventName, detail: unknown): boolean {
  return target.dispatchEvent(
    new CustomEvent(`measures-${name}`, { detail, bubbles: true, composed: true, cancelable: true }),
  );
}

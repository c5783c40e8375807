import type { MeasuresEventMap } from "./event-details.js";

type Unprefixed<Type> = Type extends `measures-${infer Name}` ? Name : never;
export type EventName = Unprefixed<keyof MeasuresEventMap>;

/** Sends `measures-<name>`. False if a listener prevented its default action. */
export function emit<Name extends EventName>(
  target: EventTarget,
  name: Name,
  detail: MeasuresEventMap[`measures-${Name}`]["detail"],
): boolean {
  return target.dispatchEvent(
    new CustomEvent(`measures-${name}`, { detail, bubbles: true, composed: true, cancelable: true }),
  );
}

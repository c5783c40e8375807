import type { Field } from "./field.js";
import type { Settings } from "./settings.js";

/** Orders a field's text: values that it declares an order for first, the rest naturally (SN-2 before SN-10). */
export function textComparer(
  { settings }: { settings: Pick<Settings, "locale"> },
  field: Field,
): (a: string, b: string) => number {
  const { compare } = new Intl.Collator(settings.locale, { numeric: true });
  const declared = field.dataset?.order;
  if (!declared) return compare;
  const places = new Map(declared.map((text, place) => [text, place]));
  return (a, b) => (places.get(a) ?? declared.length) - (places.get(b) ?? declared.length) || compare(a, b);
}

import { alternativesOf, anyCondition, conditionKeys } from "../../model/conditions.js";
import { keyId, type MeasureKey } from "../../model/measure-key.js";
import { setFilterBy } from "../../state/actions.js";
import type { MenuEntry } from "../controls/index.js";
import type { MeasuresElement } from "../measures-element.js";
import { openFilterEditor } from "./filter-editor.js";
import { operatorsFor } from "./operators.js";

/** Adds or removes the condition that a key failed. False for a key that has no verdicts. */
export function failuresItem({ store, t }: MeasuresElement, key: MeasureKey): MenuEntry {
  const { fields, filterBy } = store!.state;
  if (!operatorsFor(fields!.fieldOf(key), key).flat().includes("FAILED")) return false;
  const others = filterBy.filter((other) => other.operator !== "FAILED" || keyId(other.key) !== keyId(key));
  const checked = others.length < filterBy.length;
  return {
    label: t("Only failures"),
    checked,
    action: () => setFilterBy(store!, checked ? others : [...filterBy, { key, operator: "FAILED" }]),
  };
}

/** A menu's entries for the filters on a key. */
export function filterEntries(host: MeasuresElement, anchor: Element, key: MeasureKey): MenuEntry[] {
  const { t } = host;
  const store = host.store!;
  const isOwn = (other: MeasureKey): boolean => keyId(other) === keyId(key);
  const condition = store.state.filterBy.find((other) => conditionKeys([other]).some(isOwn));
  const clear = (): void => {
    const rests = store.state.filterBy.map((other) => alternativesOf(other).filter((one) => !isOwn(one.key)));
    setFilterBy(store, rests.filter((rest) => rest.length).map(anyCondition));
  };
  return [
    { label: t("Filter…"), icon: "filter", action: () => openFilterEditor(host, anchor, key, condition) },
    condition && { label: t("Add another filter…"), action: () => openFilterEditor(host, anchor, key) },
    failuresItem(host, key),
    condition && { label: t("Clear filter"), action: clear },
  ];
}

import { sourceKind, validAggregations } from "../../model/keys.js";
import { keyId, type MeasureKey } from "../../model/measure-key.js";
import { addKey, replaceKey } from "../../state/actions.js";
import type { MenuItem } from "../controls/index.js";
import { emit } from "../events.js";
import { AGGREGATION_NAMES } from "../labels.js";
import type { MeasuresElement } from "../measures-element.js";

export function selectKey(host: MeasuresElement, key: MeasureKey): void {
  if (emit(host, "select", { key })) addKey(host.store!, key);
}

/** The key under each aggregation that suits it. */
function variantsOf(
  host: MeasuresElement,
  key: MeasureKey,
): { label: string; key: MeasureKey; isSelected: boolean }[] {
  const { fields, keys } = host.store!.state;
  const selected = new Set(keys.map(keyId));
  return validAggregations(sourceKind(fields!.fieldOf(key), key)).map((operator) => {
    const variant = { ...key, aggregation_operator: operator };
    return {
      label: host.t(AGGREGATION_NAMES[operator]),
      key: variant,
      isSelected: selected.has(keyId(variant)),
    };
  });
}

export function addAgainItem(host: MeasuresElement, key: MeasureKey): MenuItem {
  // Two columns under one label could not be told apart.
  const { label, ...formatting } = key.formatting ?? {};
  const source = label ? { ...key, formatting } : key;
  return {
    label: host.t("Add again as"),
    icon: "plus",
    items: variantsOf(host, source).map((variant) => ({
      label: variant.label,
      disabled: variant.isSelected,
      action: () => selectKey(host, variant.key),
    })),
  };
}

/** Changes a selected key's aggregation. One that another key has is disabled, or two columns would become one. */
export function aggregationItem(host: MeasuresElement, key: MeasureKey): MenuItem {
  const items = variantsOf(host, key).map((variant) => {
    const checked = keyId(variant.key) === keyId(key);
    const action = (): void => replaceKey(host.store!, key, variant.key);
    return { label: variant.label, radio: true, checked, disabled: variant.isSelected && !checked, action };
  });
  return {
    label: host.t("Aggregation"),
    icon: "sum",
    hint: items.find(({ checked }) => checked)?.label,
    items,
  };
}

import { sourceKind, validAggregations } from "../../model/keys.js";
import { keyId, type MeasureKey } from "../../model/measure-key.js";
import { addKey, replaceKey } from "../../state/actions.js";
import type { MenuEntry, MenuItem } from "../../ui/controls/index.js";
import { openFilterEditor, openKeyEditor, openTimeOperatorDialog } from "../../ui/editors/index.js";
import { emit } from "../../ui/events.js";
import { AGGREGATION_NAMES } from "../../ui/labels.js";
import type { MeasuresElement } from "../../ui/measures-element.js";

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

/** What can be done with a selected key's values. */
export function keyMenuItems(host: MeasuresElement, anchor: Element, key: MeasureKey): MenuEntry[] {
  const { t } = host;
  const aggregations = variantsOf(host, key).map((variant) => {
    const checked = keyId(variant.key) === keyId(key);
    const action = (): void => replaceKey(host.store!, key, variant.key);
    return { label: variant.label, radio: true, checked, disabled: variant.isSelected && !checked, action };
  });
  return [
    {
      label: t("Aggregation"),
      icon: "sum",
      hint: aggregations.find(({ checked }) => checked)?.label,
      items: aggregations,
    },
    addAgainItem(host, key),
    "separator",
    { label: t("Label and format…"), icon: "settings", action: () => openKeyEditor(host, anchor, key) },
    { label: t("Time operator…"), icon: "clock", action: () => openTimeOperatorDialog(host, anchor, key) },
    { label: t("Filter…"), icon: "filter", action: () => openFilterEditor(host, anchor, key) },
  ];
}

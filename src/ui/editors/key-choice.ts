import { keyOf } from "../../model/keys.js";
import { keyId, type MeasureKey } from "../../model/measure-key.js";
import { openFieldPicker, openMenu } from "../controls/index.js";
import { keyLabel } from "../labels.js";
import type { MeasuresElement } from "../measures-element.js";

interface KeyChoice {
  label: string;
  /** Offered before the selected keys. */
  likeliest?: MeasureKey;
  onPick(key: MeasureKey): void;
}

/** Asks for a key to test. The selected keys come first: only they have an aggregation or a time operator. */
export function chooseKey(
  host: MeasuresElement,
  anchor: Element,
  { label, likeliest, onPick }: KeyChoice,
): void {
  const { t } = host;
  const { fields, keys } = host.store!.state;
  const offered = likeliest ? [likeliest, ...keys.filter((key) => keyId(key) !== keyId(likeliest))] : keys;
  const pick = (): unknown =>
    openFieldPicker(host, anchor, { label, onPick: (field) => onPick(keyOf(field)) });
  if (offered.length === 0) return void pick();
  const items = offered.map((key) => ({ label: keyLabel(fields!, key, t), action: () => onPick(key) }));
  openMenu(anchor, [...items, "separator", { label: t("Another measure…"), icon: "search", action: pick }], {
    label,
  });
}

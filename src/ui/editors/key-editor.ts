import { html } from "lit";
import { badRequest } from "../../model/errors.js";
import type { ValueKind } from "../../model/field.js";
import { resolveKey, resultKind, sourceKind, validAggregations } from "../../model/keys.js";
import {
  DURATION_UNITS,
  keyId,
  type MeasureKey,
  type MeasureKeyFormatting,
} from "../../model/measure-key.js";
import { replaceKey } from "../../state/actions.js";
import { labelled, select, textInput } from "../controls/form.js";
import { openMenu } from "../controls/menu.js";
import type { Popup } from "../controls/popup.js";
import { icon } from "../icons.js";
import { AGGREGATION_NAMES, DURATION_UNIT_NAMES, keyLabel } from "../labels.js";
import type { MeasuresElement } from "../measures-element.js";
import { openEditor, type Change } from "./editor.js";

const NUMBER_FORMATS = ["#,##0", "#,##0.0", "#,##0.00", "0.000", "0.0%"];
const DATE_FORMATS = ["date", "time", "datetime", "iso", "DD.MM.YYYY HH:mm"];

const EXAMPLES: Partial<Record<ValueKind, number>> = {
  number: 1234.5678,
  duration: 93_784,
  time: Date.UTC(2025, 0, 31, 14, 5, 9),
};

/** Puts an edited key in the place of the old one. Throws where two columns would silently become one. */
export function commitKey(host: MeasuresElement, old: MeasureKey, edited: MeasureKey): void {
  const store = host.store!;
  const { fields, keys } = store.state;
  const key = resolveKey(fields!, edited);
  const twin = keyId(key) !== keyId(old) && keys.find((other) => keyId(other) === keyId(key));
  if (twin)
    throw badRequest(host.t("{name} is already selected.", { name: keyLabel(fields!, twin, host.t) }));
  replaceKey(store, old, key);
}

/** Edits a selected key's aggregation, label and format. */
export function openKeyEditor(host: MeasuresElement, anchor: Element, key: MeasureKey): Popup {
  const { t, formatter } = host;
  const fields = host.store!.state.fields!;
  const field = fields.fieldOf(key);
  const draft = { ...key, formatting: undefined };
  const formatting = { ...key.formatting };
  const stated = (): MeasureKeyFormatting =>
    Object.fromEntries(
      Object.entries(formatting).filter(
        ([name, value]) => value?.trim() && !(name === "duration_unit" && value === "auto"),
      ),
    );
  const example = (kind: ValueKind, format: MeasureKeyFormatting): string =>
    formatter.value(EXAMPLES[kind]!, { kind }, format);

  function formatInput(change: Change, kind: ValueKind): unknown {
    const [name, label, presets] =
      kind === "time"
        ? (["date_format", t("Date format"), DATE_FORMATS] as const)
        : (["number_format", t("Number format"), NUMBER_FORMATS] as const);
    const set = change((text: string) => (formatting[name] = text));
    const items = ["", ...presets].map((preset) => ({
      label: preset ? example(kind, { ...stated(), [name]: preset }) : t("Automatic"),
      hint: preset,
      radio: true,
      checked: preset === (formatting[name] ?? ""),
      action: () => set(preset),
    }));
    return labelled(
      label,
      html`<div class="inline">
          ${textInput(label, formatting[name] ?? "", set, t("Automatic"))}
          <button
            type="button"
            class="button select"
            aria-haspopup="menu"
            aria-label=${t("Common formats")}
            @click=${(event: Event) => openMenu(event.currentTarget as Element, items, { label })}
          >
            ${icon("down")}
          </button>
        </div>
        <span class="muted">${t("Example: {text}", { text: example(kind, stated()) })}</span>`,
    );
  }

  function body(change: Change): unknown {
    const kind = resultKind(field, draft);
    const aggregations = validAggregations(sourceKind(field, draft)).map(
      (name) => [name, t(AGGREGATION_NAMES[name])] as const,
    );
    const units = DURATION_UNITS.map((unit) => [unit, t(DURATION_UNIT_NAMES[unit])] as const);
    const aggregation = select(
      t("Aggregation"),
      draft.aggregation_operator ?? "LATEST",
      [aggregations],
      change((name) => (draft.aggregation_operator = name)),
    );
    const unit = select(
      t("Duration unit"),
      formatting.duration_unit ?? "auto",
      [units],
      change((name) => (formatting.duration_unit = name)),
    );
    const setLabel = change((text: string) => (formatting.label = text));
    return [
      labelled(
        t("Label"),
        textInput(t("Label"), formatting.label ?? "", setLabel, keyLabel(fields, draft, t)),
      ),
      labelled(t("Aggregation"), aggregation),
      kind === "duration" ? labelled(t("Duration unit"), unit) : "",
      kind in EXAMPLES ? formatInput(change, kind) : "",
    ];
  }

  return openEditor(host, anchor, {
    title: keyLabel(fields, key, t),
    body,
    apply: () =>
      commitKey(host, key, { ...draft, formatting: Object.keys(stated()).length ? stated() : undefined }),
  });
}

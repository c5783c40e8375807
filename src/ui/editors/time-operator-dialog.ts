import { html } from "lit";
import { badRequest } from "../../model/errors.js";
import { keyOf, sourceKind, validAggregations } from "../../model/keys.js";
import type { MeasureKey } from "../../model/measure-key.js";
import { openFieldPicker } from "../controls/field-tree.js";
import { dropdown, labelled, segments, select } from "../controls/form.js";
import type { Popup } from "../controls/popup.js";
import { AGGREGATION_NAMES, fieldLabel, keyLabel } from "../labels.js";
import type { MeasuresElement } from "../measures-element.js";
import { openEditor, type Change } from "./editor.js";
import { commitKey } from "./key-editor.js";
import { checkOrder, timeInput } from "./operands.js";

interface TimeBound {
  name: "since" | "until";
  mode: "none" | "key" | "date";
  key?: MeasureKey;
  date: string;
}

function boundOf(key: MeasureKey, name: TimeBound["name"]): TimeBound {
  const given = key.time_operator?.[name] as MeasureKey | string | undefined;
  if (typeof given === "string") return { name, mode: "date", date: given };
  return { name, mode: given ? "key" : "none", key: given, date: "" };
}

/** Sets a selected key's since and until, each a key or a date. */
export function openTimeOperatorDialog(host: MeasuresElement, anchor: Element, key: MeasureKey): Popup {
  const { t } = host;
  const fields = host.store!.state.fields!;
  const field = fields.fieldOf(key);
  const isTime = field.kind === "time";
  const bounds = [boundOf(key, "since"), boundOf(key, "until")];
  const name = fieldLabel(field, t);
  const modes = [
    ["none", t("Not set")],
    ["key", t("A measure")],
    ["date", t("A date")],
  ] as const;

  function withBounds(used: TimeBound[]): MeasureKey {
    const ends = used.map((bound) => [bound.name, bound.mode === "key" ? bound.key : bound.date]);
    if (ends.some(([, end]) => !end)) throw badRequest(t("A value is missing."));
    const edited = { ...key, time_operator: ends.length ? Object.fromEntries(ends) : undefined };
    // Without a bound the durations are times again, which cannot be summed or averaged.
    if (!validAggregations(sourceKind(field, edited)).includes(key.aggregation_operator ?? "LATEST"))
      delete edited.aggregation_operator;
    return edited;
  }

  function renderKey(change: Change, bound: TimeBound, label: string): unknown {
    const pick = (button: Element): unknown =>
      openFieldPicker(host, button, {
        label,
        accepts: ({ kind }) => kind === "time",
        startsOpen: true,
        onPick: change((picked) => (bound.key = keyOf(picked))),
      });
    const picked = bound.key && fields.fieldOf(bound.key);
    const attempts = (["LATEST", "FIRST", "MIN", "MAX"] as const).map(
      (one) => [one, t(AGGREGATION_NAMES[one])] as const,
    );
    const setAttempt = change(
      (one: MeasureKey["aggregation_operator"]) => (bound.key = { ...bound.key!, aggregation_operator: one }),
    );
    return html`<div class="inline">
      ${dropdown(label, picked ? fieldLabel(picked, t) : t("Choose a time…"), pick)}
      ${picked?.process ? select(t("Aggregation"), bound.key!.aggregation_operator ?? "LATEST", [attempts], setAttempt) : ""}
    </div>`;
  }

  function renderBound(change: Change, bound: TimeBound): unknown {
    const label = bound.name === "since" ? t("Since") : t("Until");
    const setMode = change((mode: TimeBound["mode"]) => {
      // A duration runs between this time and one other, so only one bound may be set.
      if (isTime && mode !== "none") for (const other of bounds) other.mode = "none";
      bound.mode = mode;
    });
    return labelled(label, [
      segments(label, bound.mode, modes, setMode),
      bound.mode === "key" ? renderKey(change, bound, label) : "",
      bound.mode === "date"
        ? timeInput(
            host,
            label,
            bound.date,
            change((text) => (bound.date = text)),
          )
        : "",
    ]);
  }

  function apply(): void {
    const edited = withBounds(bounds.filter(({ mode }) => mode !== "none"));
    const [since, until] = bounds.map(({ mode, date }) => (mode === "date" ? date : ""));
    checkOrder(host, since, until);
    commitKey(host, key, edited);
  }

  return openEditor(host, anchor, {
    title: t("Time operator: {name}", { name: keyLabel(fields, { ...key, time_operator: undefined }, t) }),
    modal: true,
    body: (change) => html`
      <p class="muted">
        ${
          isTime
            ? t("Shows how long after (since) or before (until) another time {name} was.", { name })
            : t("Counts only the values of {name} that were recorded in this window.", { name })
        }
      </p>
      ${bounds.map((bound) => renderBound(change, bound))}
    `,
    apply,
    aside: key.time_operator && { label: t("Remove"), action: () => commitKey(host, key, withBounds([])) },
  });
}

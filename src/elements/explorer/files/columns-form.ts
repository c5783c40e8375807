import { html, type TemplateResult } from "lit";
import { checkColumns, type ColumnOptions } from "../../../source/flat/options.js";
import { labelled, textInput } from "../../../ui/controls/form.js";
import { openEditor, type Change } from "../../../ui/editors/editor.js";
import { readNumber } from "../../../ui/editors/operands.js";
import type { MeasuresElement } from "../../../ui/measures-element.js";
import { phrase } from "../../../ui/translate.js";
import { asChoices, choice } from "./choice.js";
import type { OpenedTable } from "./opened-table.js";

const TYPES = [
  ["", phrase("Detect")],
  ["number", phrase("Number")],
  ["text", phrase("Text")],
  ["time", phrase("Time")],
  ["duration", phrase("Duration")],
  ["result", phrase("Result")],
] as const;

/** One column's options as they are typed. */
type Draft = Record<"type" | "unit" | "lsl" | "usl", string>;

/** Asks for the types, units and limits that the file does not state. Any number of columns can be changed at once. */
export function openColumnsForm(host: MeasuresElement, anchor: Element, table: OpenedTable): void {
  const { t, formatter } = host;
  const { reading } = table;
  const { headings, fields = {} } = table.info!;
  // With one value per row, options go by measure.
  const measures =
    fields.dataset && host.store!.state.fields?.source.catalog.datasets.map(({ name }) => name);
  const names = [...new Set(measures || headings)];
  const columns = new Map(Object.entries(reading.columns ?? {}));
  const drafts = new Map<string, Draft>();
  let [name] = names;

  function draftOf(column: string): Draft {
    const { type = "", unit = "", lsl, usl } = columns.get(column) ?? {};
    const text = (limit: number | undefined): string =>
      limit == null ? "" : formatter.number(Number(limit));
    return drafts.get(column) ?? { type, unit, lsl: text(lsl), usl: text(usl) };
  }

  function optionsOf({ type, unit, lsl, usl }: Draft): ColumnOptions {
    const limit = (typed: string): number | undefined => (typed.trim() ? readNumber(host, typed) : undefined);
    return {
      type: (type || undefined) as ColumnOptions["type"],
      unit: unit || undefined,
      lsl: limit(lsl),
      usl: limit(usl),
    };
  }

  function body(change: Change): TemplateResult {
    const draft = draftOf(name);
    const setter = (option: keyof Draft) =>
      change((text: string) => drafts.set(name, { ...draft, [option]: text }));
    const type = (option: keyof Draft, label: string): TemplateResult =>
      labelled(label, textInput(label, draft[option], setter(option), t("As in the file")));
    const types = TYPES.map(([value, text]) => [value, t(text)] as const);
    return html`${choice(
        t("Column"),
        name,
        asChoices(names),
        change((other: string) => (name = other)),
      )}
      <div class="choices">
        ${choice(t("Type"), draft.type, types, setter("type"))} ${type("unit", t("Unit of measurement"))}
        ${type("lsl", t("Lower limit"))} ${type("usl", t("Upper limit"))}
      </div>`;
  }

  openEditor(host, anchor, {
    title: t("Types, units and limits"),
    modal: true,
    body,
    apply() {
      const changed = [...drafts].map(([column, draft]) => [
        column,
        { ...columns.get(column), ...optionsOf(draft) },
      ]);
      const all = Object.fromEntries([...columns, ...changed]);
      checkColumns(all);
      table.correct({ ...reading, columns: all });
    },
  });
}

import { html, type TemplateResult } from "lit";
import { labelled, textInput, type Choices } from "../../../ui/controls/form.js";
import { openEditor, type Change } from "../../../ui/editors/editor.js";
import type { MeasuresElement } from "../../../ui/measures-element.js";
import { asChoices, choice } from "./choice.js";
import type { OpenedTable } from "./opened-table.js";
import { RESHAPING, type FormatOption } from "./reading.js";

/** Asks what the reader could not tell from the file, or got wrong. */
export function openFormatForm(host: MeasuresElement, anchor: Element, table: OpenedTable): void {
  const { t } = host;
  const before = table.reading;
  const draft = { ...before };
  const sheets = [...new Set([...(table.info?.sheets ?? []), before.sheet ?? ""])].filter(Boolean);

  function body(change: Change): TemplateResult {
    const setter = (name: FormatOption) => change((text: string) => (draft[name] = text || undefined));
    const pick = (name: FormatOption, label: string, choices: Choices<string>): TemplateResult =>
      choice(label, draft[name] ?? "", [["", t("Detect")], ...choices], setter(name));
    const type = (name: FormatOption, label: string): TemplateResult =>
      labelled(label, textInput(label, draft[name] ?? "", setter(name), t("Detect")));
    // The sheets of a workbook that could not be read are not known.
    const sheet = table.info
      ? sheets.length > 0 && pick("sheet", t("Sheet"), asChoices(sheets))
      : type("sheet", t("Sheet"));
    return html`<div class="choices">
      ${sheet || ""} ${type("headerRow", t("Line of the headings"))}
      ${pick("dateOrder", t("Dates"), [
        ["dmy", t("Day first")],
        ["mdy", t("Month first")],
        ["ymd", t("Year first")],
      ])}
      ${pick("decimalMark", t("Numbers"), [
        [".", "1,234.5"],
        [",", "1.234,5"],
      ])}
      ${pick("delimiter", t("Between cells"), [...asChoices([",", ";", "|"]), ["tab", t("Tab")], ["space", t("Spaces")]])}
      ${pick("unitsIn", t("Units are in"), [
        ["rows", t("Rows")],
        ["columns", t("Columns")],
      ])}
      ${pick("layout", t("Rows of limits and totals"), [["plain", t("Read as data")]])}
      ${type("encoding", t("Encoding"))} ${type("rowsPath", t("Path to the rows of JSON"))}
    </div>`;
  }

  openEditor(host, anchor, {
    title: t("How the file is written"),
    modal: true,
    body,
    apply() {
      const isReshaped = RESHAPING.some((name) => draft[name] !== before[name]);
      table.correct(isReshaped ? { ...draft, fields: "auto", columns: undefined } : draft);
    },
  });
}

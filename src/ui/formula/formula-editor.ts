import { html } from "lit";
import type { FormulaPreview } from "../../engine/formula/queries.js";
import { badRequest, toMeasuresError, type MeasuresError } from "../../model/errors.js";
import { spell } from "../../model/execution/wording.js";
import type { FieldIndex } from "../../model/field-index.js";
import type { Field } from "../../model/field.js";
import { spelledColumn } from "../../model/formula/columns.js";
import { FormulaError } from "../../model/formula/parse.js";
import { keyOf } from "../../model/keys.js";
import type { MeasureKey } from "../../model/measure-key.js";
import type { CalculatedColumn, Overlay } from "../../model/overlay.js";
import { checkedColumns, deleteColumn, newReference, saveColumn } from "../../state/calculated.js";
import { cellStyles } from "../cells/index.js";
import { reachableFields } from "../controls/field-nodes.js";
import { labelled, select, textInput } from "../controls/form.js";
import type { Popup } from "../controls/popup.js";
import { openEditor, type Change } from "../editors/editor.js";
import { selectKey } from "../editors/key-menu.js";
import type { MeasuresElement } from "../measures-element.js";
import { completionsAt } from "./completions.js";
import { FormulaInput } from "./formula-input.js";
import { likelyComponents, renderPreview } from "./preview.js";
import { formulaStyles } from "./styles.js";
import { calculationNotes } from "./wording.js";

export interface FormulaEditorOptions {
  /** The column to edit. Without it a new one is made. */
  reference?: string;
  /** Told of a new column, once it is among the keys. */
  onAdd?(key: MeasureKey): void;
}

/** A preview computes the whole column, so it waits for a pause in the typing. */
const PREVIEW_DELAY_MS = 200;

class FormulaEditor {
  readonly popup: Popup;
  private readonly store;
  private readonly fields: FieldIndex;
  private readonly input: FormulaInput;
  private readonly original: CalculatedColumn;
  /** The draft's reference. A new column gets its own from its name, when that is final. */
  private readonly reference: string;
  private readonly draft: Record<"name" | "unit" | "lsl" | "usl" | "component", string>;
  /** The component that the preview found best, while the user has chosen none. */
  private found: string | undefined;
  private checked: Field | MeasuresError | undefined;
  private preview: FormulaPreview | MeasuresError | undefined;
  private previewing: { stop: AbortController; done: Promise<boolean> } | undefined;

  constructor(
    private readonly host: MeasuresElement,
    anchor: Element,
    private readonly options: FormulaEditorOptions,
  ) {
    const { t, formatter } = host;
    const { reference } = options;
    const store = (this.store = host.store!);
    const { fields, calculated, componentId } = store.state;
    this.fields = fields!;
    const columns = checkedColumns(store);
    this.reference = reference ?? newReference(store, "");
    this.original = spelledColumn(reference === undefined ? "" : calculated[reference]);
    const { formula, unit, lsl, usl, component } = this.original;
    const limitText = (limit: unknown): string =>
      typeof limit === "number" ? formatter.editable(limit) : "";
    this.draft = {
      name: reference === undefined ? "" : columns.nameOf(reference),
      unit: String(unit ?? ""),
      lsl: limitText(lsl),
      usl: limitText(usl),
      component: String(component ?? ""),
    };
    const reachable = reachableFields(fields!, componentId).filter(
      (field) => field.reference !== reference && !field.process?.repeats,
    );
    const offered = reachable.sort((a, b) => Number(!a.dataset) - Number(!b.dataset));
    this.input = new FormulaInput(String(formula ?? ""), {
      t,
      complete: (text, caret) => completionsAt(text, caret, { fields: offered, names: columns.names, t }),
      onChange: (isEdit) => this.change(() => isEdit && this.recompute())(),
    });
    this.recompute();
    this.popup = openEditor(host, anchor, {
      title: reference === undefined ? t("New calculated column") : t("Edit calculated column"),
      modal: true,
      styles: [cellStyles, formulaStyles],
      body: (change) => this.render(change),
      pending: () => this.previewing?.done,
      apply: () => this.inWords(() => this.apply()),
      aside:
        reference === undefined
          ? undefined
          : { label: t("Delete"), action: () => this.inWords(() => deleteColumn(store, reference)) },
    });
  }

  private change: Change = (edit) => edit;

  private messageOf(error: MeasuresError): string {
    return error instanceof FormulaError ? spell(error.wording, this.host.t) : error.message;
  }

  private inWords(action: () => void): void {
    try {
      action();
    } catch (error) {
      throw badRequest(this.messageOf(toMeasuresError(error)));
    }
  }

  /** Throws if a limit is no number. */
  private column(component = this.draft.component || this.found): CalculatedColumn {
    const { t, formatter } = this.host;
    const [lsl, usl] = [this.draft.lsl, this.draft.usl].map((text) => {
      const limit = text.trim() ? formatter.read(text) : undefined;
      if (Number.isNaN(limit)) throw badRequest(t("{text} is not a number.", { text }));
      return limit;
    });
    const { name, unit } = this.draft;
    const column = {
      formula: this.input.text.trimEnd(),
      name: name.trim(),
      unit: unit.trim(),
      lsl,
      usl,
      component,
    };
    const stated = Object.entries(column).filter(([, value]) => (value ?? "") !== "");
    return { formula: "", ...Object.fromEntries(stated) };
  }

  /** The columns with the draft among them. Its name is left as it is, since a half-typed one may be another's. */
  private drafted(component?: string): Overlay["calculated"] {
    const name = this.options.reference === undefined ? undefined : this.original.name;
    return { ...this.store.state.calculated, [this.reference]: { ...this.column(component), name } };
  }

  private check(component?: string): Field | MeasuresError {
    try {
      return checkedColumns(this.store, this.drafted(component)).check(this.reference);
    } catch (error) {
      return toMeasuresError(error);
    }
  }

  private recompute(): void {
    this.previewing?.stop.abort();
    this.previewing = this.found = this.preview = undefined;
    const checked = (this.checked = this.input.text.trim() ? this.check() : undefined);
    if (!checked || checked instanceof Error) return;
    const stop = new AbortController();
    const done = this.loadPreview(checked, stop.signal)
      .catch(toMeasuresError)
      .then((preview) => {
        if (stop.signal.aborted) return false;
        this.preview = preview;
        this.previewing = undefined;
        this.checked = this.check();
        this.popup.update();
        return true;
      });
    this.previewing = { stop, done };
    this.store.pending.track(done);
  }

  private async loadPreview(field: Field, signal: AbortSignal): Promise<FormulaPreview | undefined> {
    await new Promise((resolve) => setTimeout(resolve, PREVIEW_DELAY_MS));
    const { store, reference } = this;
    const own = field.component.id;
    const isSettled = this.draft.component || this.input.text === this.original.formula;
    const components = isSettled ? [own] : likelyComponents(this.fields, field, store.state.componentId);
    let best: FormulaPreview | undefined;
    for (const component of components) {
      if (signal.aborted || !this.popup.isOpen) break;
      const stated = component === own ? this.draft.component : component;
      if (this.check(stated) instanceof Error) continue;
      const preview = await store.query(
        "formula.preview",
        { calculated: this.drafted(stated), reference },
        { signal },
      );
      if (best?.count && (!preview.count || preview.faults.length >= best.faults.length)) continue;
      best = preview;
      this.found = stated;
      if (best.count && !best.faults.length) break;
    }
    return best;
  }

  private apply(): void {
    const { host, store, options } = this;
    const column = this.column();
    if (!column.name) throw badRequest(host.t("Give the column a name."));
    const reference = options.reference ?? newReference(store, column.name);
    saveColumn(store, reference, column);
    if (options.reference !== undefined) return;
    const key = keyOf(store.state.fields!.get(reference));
    selectKey(host, key);
    options.onAdd?.(key);
  }

  private renderResult(): unknown {
    const { host, checked, preview } = this;
    const { t } = host;
    const { text } = this.input;
    if (!checked)
      return html`<p class="muted">${t("For example:")}</p>
        <p class="code muted">[A] - [B]<br />if([A] > 5, "high", "low")<br />spread([A])</p>`;
    if (checked instanceof Error) {
      const span = checked instanceof FormulaError && checked.span;
      const marked = span && [
        text.slice(0, span.start),
        html`<mark>${text.slice(span.start, span.end) || "\u00a0\u00a0"}</mark>`,
        text.slice(span.end),
      ];
      return html`${marked ? html`<p class="code">${marked}</p>` : ""}
        <p class="wrong" role="status">${this.messageOf(checked)}</p>`;
    }
    return html`<p role="status">${calculationNotes(this.fields.source, checked, t).join(" ")}</p>
      ${
        preview instanceof Error
          ? html`<p class="caution">${preview.message}</p>`
          : preview
            ? renderPreview(host, checked, preview)
            : html`<p class="muted">${t("Loading…")}</p>`
      }`;
  }

  private render(change: Change): unknown {
    const { draft, checked } = this;
    const { t } = this.host;
    this.change = change;
    const set = (name: keyof typeof draft) =>
      change((text: string) => {
        draft[name] = text;
        if (name !== "name") this.recompute();
      });
    const field = (name: keyof typeof draft, label: string, placeholder?: string): unknown =>
      labelled(label, textInput(label, draft[name], set(name), placeholder));
    const components = this.fields.catalog.components.map(({ id, name }) => [id, name] as const);
    const isWrong = checked instanceof Error;
    return html`
      ${field("name", t("Name"))} ${this.input.render(isWrong, "formula-result")}
      <div id="formula-result">${this.renderResult()}</div>
      <div class="inline even">
        ${field("unit", t("Unit of measurement"), isWrong ? "" : checked?.dataset!.unit)}
        ${field("lsl", t("Lower limit"))} ${field("usl", t("Upper limit"))}
      </div>
      ${
        components.length > 1
          ? labelled(
              t("Calculate for each"),
              select(
                t("Calculate for each"),
                draft.component,
                [[["", t("Automatic")]], components],
                set("component"),
              ),
            )
          : ""
      }
    `;
  }
}

/** A dialog in which to make or change a calculated column. A new one is added to the keys. */
export function openFormulaEditor(
  host: MeasuresElement,
  anchor: Element,
  options: FormulaEditorOptions = {},
): Popup {
  return new FormulaEditor(host, anchor, options).popup;
}

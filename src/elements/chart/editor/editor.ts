import { html, nothing, type ReactiveController, type TemplateResult } from "lit";
import { keyed } from "lit/directives/keyed.js";
import { adopt } from "../../../ui/adopt.js";
import { button, formStyles } from "../../../ui/controls/form.js";
import { openPopover, type Popup } from "../../../ui/controls/index.js";
import { windowOf } from "../../../ui/host-window.js";
import { icon } from "../../../ui/icons.js";
import type { MeasuresElement } from "../../../ui/measures-element.js";
import { knownTypeOf, optionsOf } from "../kinds/index.js";
import { isDate, isPosition, isSet, optionsIn } from "../options.js";
import { CHART_TYPES, type ChartType } from "../types.js";
import type { Control, Editing } from "./editing.js";
import { fieldControl, fieldsControl, measuresControl } from "./field-controls.js";
import { editorStyles } from "./styles.js";
import { renderTypeList, typeIcon, typeListStyles } from "./type-list.js";
import {
  choiceControl,
  choicesControl,
  dataControl,
  dateControl,
  flagControl,
  numberControl,
  rangeControl,
} from "./value-controls.js";

function fieldOrDateControl(control: Control<"field or date">, isInBar = false): TemplateResult {
  // Of several dates, which a chart's marks can set, the box shows the first.
  const [first] = [control.value].flat();
  const date = isDate(first) ? first.split(",")[0] : null;
  const field = date || isPosition(first) ? null : control.value;
  const unset = date ? control.host.t("A date") : isPosition(first) ? first : control.unset;
  const picker = fieldControl({ ...control, value: field, unset });
  if (isInBar) return picker;
  return html`<div class="form">
    ${picker}${keyed(field, dateControl({ ...control, value: date }))}
    ${date ? dataControl(control) : nothing}
  </div>`;
}

const CONTROLS: { [Takes in Control["option"]["takes"]]?: (control: Control<Takes>) => TemplateResult } = {
  field: fieldControl,
  attributes: fieldControl,
  fields: fieldsControl,
  measures: measuresControl,
  "field or date": fieldOrDateControl,
  choice: choiceControl,
  choices: choicesControl,
  number: numberControl,
  date: dateControl,
  flag: flagControl,
  range: rangeControl,
  data: dataControl,
};

/** Those whose control has a button that fits in the bar. */
const BUTTONS = ["field", "field or date", "attributes", "fields", "measures", "choice"];

const renderControl = (control: Control, isInBar = false): TemplateResult =>
  (CONTROLS[control.option.takes] as (control: Control, isInBar: boolean) => TemplateResult)(
    control,
    isInBar,
  );

function controlsOf(editing: Editing): Control[] {
  const { host, chart, figure, edit } = editing;
  return optionsIn(optionsOf(chart)).flatMap(([name, option]) => {
    const value = chart[name];
    const hasControl = option.takes === "data" ? isSet(value) : option.takes in CONTROLS;
    if (!hasControl || option.isOffered?.(chart, figure) === false) return [];
    const [label, unset] = [host.t(option.label), option.unset ? host.t(option.unset) : host.t("Choose…")];
    return { ...editing, name, option, label, unset, value, set: (next: unknown) => edit({ [name]: next }) };
  });
}

/** The bar in which the user chooses a chart's type and main fields, and the panel with all its options. */
export class ChartEditor implements ReactiveController {
  private panel: Popup | undefined;

  constructor(
    private readonly host: MeasuresElement,
    private readonly editing: () => Editing | undefined,
  ) {
    host.addController(this);
  }

  hostUpdated(): void {
    if (this.panel?.isOpen && !this.editing()) this.panel.close();
    this.panel?.update();
  }

  render(): TemplateResult | typeof nothing {
    const editing = this.editing();
    if (!editing) return nothing;
    const { t } = this.host;
    adopt(this.host, formStyles, editorStyles);
    const type = knownTypeOf(editing.chart);
    const main = controlsOf(editing)
      .filter(({ option }) => option.isMain && BUTTONS.includes(option.takes))
      .map(
        (control) =>
          html`<div class="slot ${control.option.isMeasure || isSet(control.value) ? "" : "unset"}">
            ${control.option.isMeasure ? nothing : html`<span class="muted clip" aria-hidden="true">${control.label}</span>`}
            ${renderControl(control, true)}
          </div>`,
      );
    const anchorOf = (event: Event): Element => event.currentTarget as Element;
    return html`<div class="editor-bar no-print" part="editor" role="group" aria-label=${t("Edit chart")}>
      <button
        type="button"
        class="button select type"
        aria-haspopup="dialog"
        aria-label="${t("Chart type")}: ${t(CHART_TYPES[type].name)}"
        @click=${(event: Event) => this.openTypes(anchorOf(event), type)}
      >
        ${typeIcon(type)}<span class="clip">${t(CHART_TYPES[type].name)}</span>${icon("down")}
      </button>
      ${main}
      <button
        type="button"
        class="button quiet all-options"
        aria-haspopup="dialog"
        aria-label=${t("Options")}
        title=${t("Options")}
        @click=${(event: Event) => this.openOptions(anchorOf(event))}
      >
        ${icon("settings")}<span>${t("Options")}</span>
      </button>
    </div>`;
  }

  private openTypes(anchor: Element, current: ChartType): void {
    const { t } = this.host;
    const choose = (type: ChartType): void => {
      popup.close();
      if (type !== current || !this.editing()?.figure) this.editing()?.edit({ type });
    };
    const popup = openPopover(anchor, {
      label: t("Chart type"),
      styles: [typeListStyles],
      content: () => renderTypeList(t, choose, current),
    });
  }

  private openOptions(anchor: Element): void {
    const { t } = this.host;
    const renderRow = (control: Control): TemplateResult => {
      const namesItself = ["flag", "data"].includes(control.option.takes);
      // Keyed, so that a box with half a number in it is never reused for another option.
      return html`<span class="muted" aria-hidden="true">${namesItself ? "" : control.label}</span>
        ${keyed(control.name, renderControl(control))}`;
    };
    const content = (popup: Popup): unknown => {
      const editing = this.editing();
      const reset = (): void => {
        popup.close();
        editing!.reset!();
      };
      return (
        editing &&
        html`<div class="options">
          ${controlsOf(editing).map(renderRow)}
          <div class="actions">
            ${button(t("Reset chart"), reset, "aside", !editing.reset)}${button(t("Done"), popup.close, "primary")}
          </div>
        </div>`
      );
    };
    const life = new AbortController();
    this.panel = openPopover(anchor, { label: t("Options"), content, onClose: () => life.abort() });
    if (!this.panel.isOpen) return;
    // A press outside takes the panel away before its box has lost the focus, which is what applies a number.
    const { element } = this.panel;
    const applyTyped = (event: Event): void => {
      if (!event.composedPath().includes(element)) element.querySelector<HTMLElement>("input:focus")?.blur();
    };
    windowOf(element).addEventListener("pointerdown", applyTyped, { capture: true, signal: life.signal });
  }
}

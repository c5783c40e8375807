import { html, type TemplateResult } from "lit";
import { badRequest } from "../../../model/errors.js";
import type { ColumnOptions } from "../../../source/flat/options.js";
import { FAIL, PASS } from "../../../source/flat/types/results.js";
import { attributeElements } from "../../../state/execution.js";
import { labelled, textInput } from "../../../ui/controls/form.js";
import type { Change } from "../../../ui/editors/editor.js";
import { splitList } from "../../../ui/editors/operands.js";
import type { MeasuresElement } from "../../../ui/measures-element.js";

/** Past this many different values, they are typed instead of ticked. */
const MAX_LISTED = 24;

/** Digits are not among them: a 1 means a fail as often as a pass. */
const isVerdictWord = (value: string): boolean =>
  !/\d/.test(value) && [PASS, FAIL].some((words) => words.test(value.toLowerCase()));

/** The part of the form that asks which values of the result's column mean a pass. */
export class ResultValues {
  /** Unknown for a column that is the result already, since the engine then holds only its verdicts. */
  private listed: { value: string; count: number }[] | undefined;
  private pass: string[];
  private typed: string;

  constructor(
    private readonly host: MeasuresElement,
    readonly heading: string,
    private readonly before: ColumnOptions | undefined,
  ) {
    this.pass = [before?.pass ?? []].flat().map(String);
    this.typed = this.pass.join(", ");
  }

  /** Never rejects: the values of a column that cannot be listed are typed. */
  async list(): Promise<void> {
    const store = this.host.store!;
    const field = store.state.fields?.find(this.heading);
    if (!field || field.kind === "verdict" || field.kind === "flag") return;
    const page = await attributeElements(store, field.reference, { limit: MAX_LISTED }).catch(
      () => undefined,
    );
    if (!page || page.totalCount > MAX_LISTED) return;
    this.listed = page.items.flatMap(({ uri, count }) => (uri ? [{ value: uri, count }] : []));
    const values = this.listed.map(({ value }) => value);
    if (!this.pass.length && values.every(isVerdictWord))
      this.pass = values.filter((value) => PASS.test(value.toLowerCase()));
  }

  /** The column's options with the choice. Throws if the user has yet to make it. */
  options(): ColumnOptions | undefined {
    const { pass } = this;
    if (pass.length) return { ...this.before, pass, fail: undefined };
    if (this.listed) throw badRequest(this.host.t("Tick the values that mean a pass."));
    return this.before && { ...this.before, pass: undefined };
  }

  render(change: Change): TemplateResult {
    const { t } = this.host;
    const label = t("Values of {name} that mean a pass", { name: this.heading });
    const type = change((text: string) => {
      this.typed = text;
      this.pass = splitList(text);
    });
    if (!this.listed) return labelled(label, textInput(label, this.typed, type, t("Detect")));
    const ticked = this.pass;
    const toggle = change((value: string) => {
      this.pass = ticked.includes(value) ? ticked.filter((other) => other !== value) : [...ticked, value];
    });
    return labelled(
      label,
      html`<div class="result-values" role="group" aria-label=${label}>
        ${this.listed.map(
          ({ value, count }) =>
            html`<label>
              <input type="checkbox" .checked=${ticked.includes(value)} @change=${() => toggle(value)} />
              ${value} <span class="muted">(${t("{n} {n|row|rows}", { n: count })})</span>
            </label>`,
        )}
      </div>`,
    );
  }
}

import { css, html, nothing, type TemplateResult } from "lit";
import { haveSameItems, isRecord } from "../../model/plain.js";
import { NamedViews, type NamedView } from "../../state/named-views.js";
import { getView, openView, type View } from "../../state/view.js";
import { formStyles, iconButton } from "../../ui/controls/form.js";
import { openMenu, type MenuEntry } from "../../ui/controls/index.js";
import { icon } from "../../ui/icons.js";
import { MeasuresElement } from "../../ui/measures-element.js";
import { theme } from "../../ui/theme.js";
import { ask, copyLink, faultText, showFault } from "./forms.js";
import { UndoShortcuts } from "./shortcuts.js";

const styles = css`
  .bar {
    display: flex;
    align-items: center;
    gap: 2px;
  }
  .bar > .select {
    min-width: 0;
    max-width: 260px;
    margin-right: 4px;
  }
  .bar > .quiet {
    flex: none;
    min-width: 28px;
    min-height: 28px;
  }
  .bar > [aria-disabled="true"] {
    opacity: 0.4;
    cursor: default;
  }
  .changed {
    color: var(--_warning);
    background: var(--_warning-soft);
  }
`;

/** JSON that does not depend on the order in which members were added. */
const canonical = (view: View): string =>
  JSON.stringify(view, (_, item) =>
    isRecord(item) ? Object.fromEntries(Object.entries(item).sort(([a], [b]) => (a < b ? -1 : 1))) : item,
  );

/**
 * Saves the provider's view by name, opens and resets it, undoes and redoes changes, and copies a link to it.
 *
 * @tagname measures-views
 * @csspart bar - The row of buttons.
 * @csspart menu-button - The button that names the open view, and opens the list of views.
 * @csspart changed - The mark that the open view differs from what was saved.
 * @csspart popup - The list of views, and the forms.
 */
export class MeasuresViews extends MeasuresElement {
  static override styles = [theme, formStyles, styles];

  /** The state changes with each chunk that loads, and the mark only with these. */
  private compared: { inputs: unknown[]; isChanged: boolean } | undefined;

  constructor() {
    super();
    new UndoShortcuts(this);
  }

  protected override render(): TemplateResult | undefined {
    const { t, store } = this;
    if (!store) return this.renderState();
    const { history, state } = store;
    const name = state.viewName ?? (history.canReset ? t("Unsaved view") : t("Default view"));
    return html`<div class="bar no-print" part="bar" role="group" aria-label=${t("Views")}>
      <button
        type="button"
        class="button select"
        part="menu-button"
        aria-haspopup="menu"
        title=${name}
        @click=${() => openMenu(this.menuButton, this.menuEntries(), { label: t("Views") })}
      >
        <span class="clip">${name}</span>
        ${this.isChanged() ? html`<span class="badge changed" part="changed">${t("Changed")}</span>` : nothing}
        ${icon("down")}
      </button>
      ${iconButton("save", t("Save view"), () => this.save())}
      ${this.renderStep("undo", t("Undo"), history.canUndo)}
      ${this.renderStep("redo", t("Redo"), history.canRedo)}
      ${state.linkName ? iconButton("chain", t("Copy link"), (anchor) => store.pending.track(copyLink(this, anchor)), "dialog") : nothing}
    </div>`;
  }

  /** A disabled button would lose the focus at the last step. */
  private renderStep(direction: "undo" | "redo", label: string, isPossible: boolean): TemplateResult {
    return html`<button
      type="button"
      class="button quiet"
      aria-label=${label}
      title=${label}
      aria-disabled=${!isPossible}
      aria-keyshortcuts=${direction === "undo" ? "Control+Z" : "Control+Shift+Z"}
      @click=${() => this.store!.history[direction]()}
    >
      ${icon(direction)}
    </button>`;
  }

  private get menuButton(): HTMLElement {
    return this.renderRoot.querySelector(".select")!;
  }

  private get saved(): NamedViews {
    return new NamedViews(this.store!.state.namedViewsItem);
  }

  private read(): { views: NamedView[]; fault?: string } {
    try {
      return { views: this.saved.list() };
    } catch (error) {
      return { views: [], fault: faultText(error, this.t) };
    }
  }

  private isChanged(): boolean {
    const { state, choices } = this.store!;
    if (state.viewName === null) return false;
    const inputs = [
      choices,
      state.fields,
      state.search,
      state.layouts,
      state.selectedMeasure,
      state.viewName,
    ];
    if (!this.compared || !haveSameItems(this.compared.inputs, inputs)) {
      const saved = this.read().views.find(({ name }) => name === state.viewName);
      this.compared = {
        inputs,
        isChanged: !saved || canonical(saved.view) !== canonical(getView(this.store!)),
      };
    }
    return this.compared.isChanged;
  }

  private menuEntries(): MenuEntry[] {
    const { t, store } = this;
    const { views, fault } = this.read();
    const open = views.find(({ name }) => name === store!.state.viewName);
    const { compare } = new Intl.Collator(this.formatter.settings.locale, { numeric: true });
    const opening = (one: NamedView) => () => this.attempt(() => openView(store!, one.view, one.name));
    return [
      fault ? { label: fault, icon: "warning", disabled: true } : null,
      ...views
        .sort((one, other) => compare(one.name, other.name))
        .map((one) => ({ label: one.name, radio: true, checked: one === open, action: opening(one) })),
      "separator",
      open && this.isChanged() && { label: t("Save changes"), icon: "save", action: () => this.save() },
      open && this.isChanged() && { label: t("Discard changes"), icon: "undo", action: opening(open) },
      { label: t("Save as…"), icon: "plus", action: () => this.saveAs() },
      open && { label: t("Rename…"), icon: "text", action: () => this.rename(open.name) },
      open && { label: t("Delete…"), icon: "close", action: () => this.delete(open.name) },
      "separator",
      {
        label: t("Reset to the default view"),
        icon: "retry",
        disabled: !store!.history.canReset,
        action: () => store!.history.reset(),
      },
    ];
  }

  private attempt(action: () => void): void {
    try {
      action();
    } catch (error) {
      showFault(this, this.menuButton, error);
    }
  }

  private save(): void {
    const { viewName } = this.store!.state;
    if (viewName === null) this.saveAs();
    else this.attempt(() => this.saveUnder(viewName));
  }

  private saveAs(): void {
    const { t } = this;
    const taken = this.read().views.map(({ name }) => name);
    const act = (name: string): void => this.saveUnder(name);
    ask(this, this.menuButton, { title: t("Save view"), name: "", taken, verb: t("Save"), act });
  }

  private saveUnder(name: string): void {
    this.saved.save(name, getView(this.store!));
    this.compared = undefined;
    this.store!.history.nameView(name);
  }

  private rename(from: string): void {
    const { t } = this;
    const taken = this.read().views.flatMap(({ name }) => (name === from ? [] : name));
    const act = (to: string): void => {
      this.saved.rename(from, to);
      this.store!.history.nameView(to, from);
    };
    ask(this, this.menuButton, { title: t("Rename view"), name: from, taken, verb: t("Rename"), act });
  }

  private delete(name: string): void {
    const { t } = this;
    const act = (): void => {
      this.saved.delete(name);
      this.store!.history.nameView(null, name);
    };
    ask(this, this.menuButton, { title: t("Delete the view “{name}”?", { name }), verb: t("Delete"), act });
  }
}

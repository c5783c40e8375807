import { html, type CSSResult } from "lit";
import { badRequest, toMeasuresError } from "../../model/errors.js";
import { openDialog } from "../controls/dialog.js";
import { button, formStyles } from "../controls/form.js";
import { openPopover, type Popup } from "../controls/popup.js";
import { keyPress } from "../key-press.js";
import type { ViewHost } from "../measures-element.js";

/** Makes a handler that changes the editor's draft and then shows the result. */
export type Change = <Args extends unknown[]>(edit: (...args: Args) => unknown) => (...args: Args) => void;

export interface EditorOptions {
  title: string;
  modal?: boolean;
  styles?: CSSResult[];
  body(change: Change): unknown;
  /** What it throws is shown in the editor, which stays open with all that was entered. */
  apply(): void;
  canApply?(): boolean;
  /** A change to the draft that is under way. Apply waits for it, and goes on if it gives true. */
  pending?(): Promise<boolean> | undefined;
  /** A second way out, such as Remove. */
  aside?: { label: string; action(): void };
  onClose?(): void;
}

/** The frame of every editor: a title, a draft that only Apply or Enter commits, and Cancel. */
export function openEditor(host: ViewHost, anchor: Element, options: EditorOptions): Popup {
  const { t } = host;
  const { modal, aside } = options;
  let problem = "";

  function content(popup: Popup): unknown {
    const change: Change =
      (edit) =>
      (...args) => {
        edit(...args);
        problem = "";
        popup.update();
      };
    const finish = (action: () => void) => (): void => {
      try {
        action();
        popup.close();
      } catch (error) {
        problem = toMeasuresError(error).message;
        popup.update();
      }
    };
    const canApply = (): boolean => options.canApply?.() ?? true;
    const commit = finish(() => {
      // A half-typed time reads as none at all, which would quietly mean the whole day.
      if (
        [...popup.element.querySelectorAll("input")].some(
          ({ validity }) => validity.badInput || validity.valueMissing,
        )
      )
        throw badRequest(t("A value is incomplete."));
      options.apply();
    });
    const apply = (): void => {
      const pending = options.pending?.();
      if (pending) host.store!.pending.track(pending.then((isDone) => isDone && popup.isOpen && apply()));
      else if (canApply()) commit();
    };
    const onKey = (event: KeyboardEvent): void => {
      const isInField = (event.target as Element).matches("input:not([type=search])");
      const { key, ctrl } = keyPress(event);
      if (key !== "Enter" || !(isInField || ctrl)) return;
      // Focus goes back to the opener, which this same key press would otherwise activate.
      event.preventDefault();
      apply();
    };
    return html`<div class="form" @keydown=${onKey}>
      ${modal ? "" : html`<h2>${options.title}</h2>`} ${options.body(change)}
      ${problem ? html`<p role="alert">${problem}</p>` : ""}
      <div class="actions">
        ${aside ? button(aside.label, finish(aside.action), "aside") : ""} ${button(t("Cancel"), popup.close)}
        ${button(t("Apply"), apply, "primary", !canApply())}
      </div>
    </div>`;
  }

  const editor = (modal ? openDialog : openPopover)(anchor, {
    label: options.title,
    content,
    styles: [formStyles, ...(options.styles ?? [])],
    className: "editor",
    onClose: options.onClose,
  });
  const find = (selector: string): HTMLElement | null => editor.element.querySelector(selector);
  const firstControl = find("[data-autofocus], .form :is(input, textarea)") ?? find(".form button");
  firstControl?.focus();
  return editor;
}

import { html } from "lit";
import { toMeasuresError } from "../../model/errors.js";
import { MAX_NAME_LENGTH, StorageFault } from "../../state/named-views.js";
import { encodeView, withLink } from "../../state/view-link.js";
import { getView } from "../../state/view.js";
import { button, labelled, valueOf } from "../../ui/controls/form.js";
import { openPopover, type Popup } from "../../ui/controls/index.js";
import { windowOf } from "../../ui/host-window.js";
import type { MeasuresElement } from "../../ui/measures-element.js";
import { phrase, type Translate } from "../../ui/translate.js";

const FAULTS = {
  blocked: phrase("This browser's storage is blocked, so views cannot be saved."),
  full: phrase("This browser's storage is full, so the view was not saved."),
  unreadable: phrase("The saved views are damaged or from a later release. They are left as they are."),
};

export const faultText = (error: unknown, t: Translate): string =>
  error instanceof StorageFault ? t(FAULTS[error.reason]) : toMeasuresError(error).message;

export function showFault({ t }: MeasuresElement, anchor: HTMLElement, error: unknown): void {
  openPopover(anchor, {
    label: t("Views"),
    content: () => html`<div class="form"><p role="alert">${faultText(error, t)}</p></div>`,
  });
}

interface Question {
  title: string;
  /** The name to start from. Without it, none is asked for. */
  name?: string;
  /** The other views' names. */
  taken?: string[];
  verb: string;
  act(name: string): void;
}

/** Asks for a name or a confirmation. It stays open, with the reason, if the action fails. */
export function ask({ t }: MeasuresElement, anchor: HTMLElement, question: Question): void {
  let { name } = question;
  let fault = "";

  function confirm(popup: Popup): void {
    if (name?.trim() === "") return;
    try {
      question.act(name?.trim() ?? "");
      popup.close();
    } catch (error) {
      fault = faultText(error, t);
      popup.update();
    }
  }

  const nameField = (popup: Popup): unknown =>
    html`<input
      class="input"
      autocomplete="off"
      aria-label=${t("Name")}
      maxlength=${MAX_NAME_LENGTH}
      value=${question.name!}
      @input=${(event: Event) => {
        name = valueOf(event);
        popup.update();
      }}
      @keydown=${(event: KeyboardEvent) => {
        if (event.key !== "Enter") return;
        // The key would go on to press the button that gets the focus back.
        event.preventDefault();
        confirm(popup);
      }}
    />`;

  function content(popup: Popup): unknown {
    const isTaken = question.taken?.includes(name!.trim());
    return html`<div class="form">
      <h2>${question.title}</h2>
      ${name === undefined ? "" : labelled(t("Name"), nameField(popup))}
      ${isTaken ? html`<p role="status">${t("A view with this name exists, and will be replaced.")}</p>` : ""}
      ${fault && html`<p role="alert">${fault}</p>`}
      <div class="actions">
        ${button(t("Cancel"), popup.close)}
        ${button(isTaken ? t("Replace") : question.verb, () => confirm(popup), "primary", name?.trim() === "")}
      </div>
    </div>`;
  }

  openPopover(anchor, { label: question.title, content }).element.querySelector("input")?.select();
}

/** Shows the link, selected, and copies it. `navigator.clipboard` needs HTTPS, so it is only the second try. */
export async function copyLink(host: MeasuresElement, anchor: HTMLElement): Promise<void> {
  const { t, store } = host;
  const { location, navigator } = windowOf(host);
  let url: string;
  try {
    const link = await encodeView(getView(store!));
    url = location.href.split("#")[0] + withLink(location.hash, store!.state.linkName!, link);
  } catch (error) {
    return showFault(host, anchor, error);
  }
  let status = "";
  const popup = openPopover(anchor, {
    label: t("Copy link"),
    content: () =>
      html`<div class="form">
        <p role="status"><strong>${status}</strong></p>
        <input class="input" readonly aria-label=${t("Link")} value=${url} />
        <p class="muted">
          ${t("The link holds the view, but not the data. Whoever opens it needs the same source or files.")}
        </p>
      </div>`,
  });
  if (!popup.isOpen) return;
  popup.element.querySelector("input")!.select();
  const isCopied =
    host.ownerDocument.execCommand("copy") ||
    (await navigator.clipboard?.writeText(url).then(
      () => true,
      () => false,
    ));
  status = isCopied ? t("Link copied") : t("Press Ctrl+C to copy the link");
  popup.update();
}

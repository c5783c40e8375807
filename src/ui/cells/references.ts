import { html } from "lit";
import { keyed } from "lit/directives/keyed.js";
import { until } from "lit/directives/until.js";
import type { CellValue, UnitRef, ValueDetails } from "../../model/cell.js";
import { openDialog } from "../controls/index.js";
import { emit } from "../events.js";
import { icon } from "../icons.js";
import type { MeasuresElement } from "../measures-element.js";
import type { Look } from "./text.js";
import { urlOf, type FileUrl } from "./urls.js";

// The values that lead somewhere: images, files, links and serial numbers.

/** Makes a unit the selected one, unless a listener to `measures-select` prevents it. */
export function selectUnit(host: MeasuresElement, unit: UnitRef): void {
  if (emit(host, "select", { unit })) host.store?.set({ selectedUnit: unit });
}

async function selectLinked(host: MeasuresElement, text: string): Promise<void> {
  const { store, t } = host;
  const unit = await store?.query("units.find", { text }).catch(() => null);
  store?.notify({ id: "link", message: unit ? "" : t("There is no unit {name}.", { name: text }) });
  if (unit) selectUnit(host, unit);
}

export function unitButton(label: string, look: Look, select: () => void): unknown {
  // prettier-ignore
  return html`<button type="button" class="text link" tabindex=${look.inTable ? -1 : 0} @click=${select}>${label}</button>`;
}

function openViewer(host: MeasuresElement, label: string, url: string): void {
  const { t } = host;
  let hasFailed = false;
  const viewer = openDialog(host, {
    label,
    className: "viewer",
    content: () => html`
      ${
        hasFailed
          ? html`<p role="alert">${t("The image could not be loaded.")}</p>`
          : html`<img src=${url} alt=${label} @error=${fail} />`
      }
      <a class="link" href=${url} target="_blank" rel="noopener noreferrer">
        ${icon("link")} ${t("Open the original")}
      </a>
    `,
  });
  function fail(): void {
    hasFailed = true;
    viewer.update();
  }
}

const hideImage = (event: Event): void => void ((event.target as HTMLElement).hidden = true);

/** An image, file or link. Without a safe URL it is only its name, and a link then names a unit. */
export function renderReference(
  host: MeasuresElement,
  shown: ValueDetails & { value: CellValue },
  look: Look,
): unknown {
  const label = String(shown.value ?? shown.fileId ?? shown.href ?? "");
  const name = html`<span class="text">${label}</span>`;
  const tabIndex = look.inTable ? -1 : 0;
  const withUrl = (url: FileUrl): unknown => {
    if (!url) {
      const namesUnit = look.type === "LINK" && shown.href === undefined;
      return namesUnit ? unitButton(label, look, () => void selectLinked(host, label)) : name;
    }
    if (look.type === "IMAGE") {
      // A recycled element would show the last row's picture until this one's has loaded.
      const image = keyed(
        url,
        html`<img class="thumbnail" src=${url} alt="" loading="lazy" @error=${hideImage} />`,
      );
      const open = (): void => openViewer(host, label, url);
      return html`<button type="button" class="link" tabindex=${tabIndex} @click=${open}>
        ${image}${name}
      </button>`;
    }
    const isFile = look.type === "FILE";
    // prettier-ignore
    return html`<a class="link" href=${url} tabindex=${tabIndex} target="_blank" rel="noopener noreferrer" ?download=${isFile}>${icon(isFile ? "file" : "link")}${name}</a>`;
  };
  const url = urlOf(shown, host.store?.hooks.resolveFile);
  if (!(url instanceof Promise)) return withUrl(url);
  // The name stands in until the page has answered.
  return until(url.then(withUrl), name);
}

import { html, type TemplateResult } from "lit";
import type { MeasuresElement } from "../../../ui/measures-element.js";
import type { OpenedFiles, OpenedTable } from "./opened-table.js";

/** A single file of a drop is taken as a file, and anything else as the drop, whose folders only the provider lists. */
function filesOf(drop: DataTransfer): OpenedFiles {
  const hasFolder = [...drop.items].some((item) => item.webkitGetAsEntry()?.isDirectory);
  return hasFolder ? drop : drop.files;
}

/** The ways in which files come: a drop anywhere on the element, and the browser's dialogs. */
export class FileChooser {
  private isDragging = false;

  constructor(
    private readonly host: MeasuresElement,
    private readonly table: OpenedTable,
  ) {
    for (const type of ["dragover", "dragleave", "drop"] as const) host.addEventListener(type, this.onDrag);
  }

  readonly chooseFiles = (): void => this.host.renderRoot.querySelector<HTMLElement>("#files")!.click();

  readonly chooseFolder = (): void => this.host.renderRoot.querySelector<HTMLElement>("#folder")!.click();

  render(): TemplateResult {
    return html`<input id="files" type="file" multiple hidden @change=${this.onChosen} />
      <input id="folder" type="file" webkitdirectory hidden @change=${this.onChosen} />
      ${this.isDragging ? html`<div class="dropping"><strong>${this.host.t("Drop to open")}</strong></div>` : ""}`;
  }

  private readonly onChosen = (event: Event): void => {
    const input = event.target as HTMLInputElement;
    this.table.open(input.files!);
    // Otherwise the same file could not be chosen twice in a row.
    input.value = "";
  };

  private readonly onDrag = (event: DragEvent): void => {
    if (!this.table.isChangeable || !event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    if (event.type === "drop") this.table.open(filesOf(event.dataTransfer));
    const isDragging = event.type === "dragover";
    if (isDragging !== this.isDragging) this.host.requestUpdate();
    this.isDragging = isDragging;
  };
}

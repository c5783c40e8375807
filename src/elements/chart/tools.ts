import { html, nothing, type TemplateResult } from "lit";
import { ZOOM_STEP } from "../../ui/chart/input.js";
import type { Plot } from "../../ui/chart/plot.js";
import { iconButton } from "../../ui/controls/form.js";
import { icon, type ICON_PATHS } from "../../ui/icons.js";
import { openLimitsEditor } from "../../ui/trial/index.js";

export interface Tools {
  plot: Plot;
  showsTable: boolean;
  toggleTable(): void;
  download(): void;
  /** Set while a remedy shows something other than what the page asked for. */
  goBack?(): void;
  /** Set while the user's edits hold in a chart without an editor. */
  reset?(): void;
  /** Set while a selection can be made to fill the plot. */
  zoomToSelection?(): void;
  /** Set while the user has zoomed, or set an axis range. */
  resetZoom?(): void;
}

function tool(name: keyof typeof ICON_PATHS, label: string, action: () => void, pressed?: boolean) {
  return html`<button
    type="button"
    class="button quiet"
    title=${label}
    aria-label=${label}
    aria-pressed=${pressed ?? nothing}
    @click=${action}
  >
    ${icon(name)}
  </button>`;
}

function limitsTool({ host, figure }: Plot): TemplateResult | undefined {
  const subject = figure?.trial;
  const open = (button: HTMLElement): unknown =>
    openLimitsEditor(host, button, host.store!.state.fields!.fieldOf(subject!.field), subject);
  return subject && iconButton("limits", host.t("Trial limits…"), open, "dialog");
}

export function renderTools({
  plot,
  showsTable,
  toggleTable,
  download,
  goBack,
  reset,
  zoomToSelection,
  resetZoom,
}: Tools): TemplateResult {
  const { t } = plot.host;
  const togglePanning = (): void => {
    plot.pans = !plot.pans;
    plot.host.requestUpdate();
  };
  const zooms = plot.figure?.zoom && !showsTable;
  // Buttons that come and go stand on the left, so that the others do not move from under the pointer.
  return html`<div class="tools" part="tools">
    ${goBack && html`<button type="button" class="button quiet" @click=${goBack}>${icon("left")}${t("Back")}</button>`}
    ${reset && html`<button type="button" class="button quiet" @click=${reset}>${t("Reset")}</button>`}
    ${zoomToSelection && tool("frame", t("Zoom to selection"), zoomToSelection)}
    ${resetZoom && tool("retry", t("Reset zoom"), resetZoom)}
    ${zooms && plot.isZoomed ? tool("move", t("Drag to pan"), togglePanning, plot.pans) : nothing}
    ${
      zooms
        ? [
            tool("minus", t("Zoom out"), () => plot.zoomBy(1 / ZOOM_STEP)),
            tool("plus", t("Zoom in"), () => plot.zoomBy(ZOOM_STEP)),
          ]
        : nothing
    }
    ${limitsTool(plot)}
    ${plot.figure && [tool("table", t("Show as table"), toggleTable, showsTable), tool("download", t("Save as PNG"), download)]}
    <slot name="tools"></slot>
  </div>`;
}

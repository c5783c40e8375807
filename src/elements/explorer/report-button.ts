import type { TemplateResult } from "lit";
import { openDialog } from "../../ui/controls/dialog.js";
import "../report/index.js";
import type { MeasuresReport } from "../report/index.js";
import { styleDocument } from "../report/paper.js";
import { a4Pages } from "../report/styles.js";
import type { ChartOptions } from "../chart/options.js";
import { opener } from "./opener.js";

/** With these a report gives the same figures as a histogram with those options. */
export function reportSettings(options: ChartOptions = {}): Partial<MeasuresReport> {
  const { field, attempts, distribution, subgroupSize, subgroupBy, lsl, usl, target } = options;
  return { field, attempts, distribution, subgroupSize, subgroupBy, lsl, usl, target };
}

/** A button that opens a report in a dialog. `settings` gives its properties at that moment. */
export function reportButton(label: string, settings: () => Partial<MeasuresReport>): TemplateResult {
  return opener(label, (anchor) => {
    const report = Object.assign(anchor.ownerDocument.createElement("measures-report"), settings());
    // The browser's own Print command chooses the paper before the report hears of it.
    const onClose = styleDocument(anchor.ownerDocument, a4Pages);
    openDialog(anchor, { label, content: () => report, onClose });
  });
}

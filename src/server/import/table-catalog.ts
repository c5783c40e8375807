import type { Catalog, Dataset } from "../../model/catalog.js";
import type { Batch } from "./batch-reader.js";
import { hasValues } from "./batch-rows.js";
import { mergeCatalog } from "./merge-catalog.js";

/** Gathers, from batches that agree, the catalog that the whole table would have. */
export class TableCatalog {
  /** All but the datasets. */
  private rest: Catalog | undefined;
  private readonly datasets = new Map<string, Dataset>();
  private readonly blank = new Set<string>();

  constructor(private readonly keepsFileNames: boolean) {}

  add({ flat: { catalog, rowCount }, workings }: Batch): void {
    if (rowCount === 0) return;
    const fileHeading = workings.table.columns.find(({ origin }) => origin === "file")?.heading;
    const leftOut = new Set<unknown>();
    workings.datasets.forEach(({ values, measure }, place) => {
      const dataset = catalog.datasets[place];
      if (measure.id === fileHeading && !this.keepsFileNames) leftOut.add(dataset.id);
      else this.addDataset(dataset, hasValues(values), measure.declared);
    });

    // A column that is blank in a batch is not among its keys.
    const keys = catalog.default_keys?.filter((key) => !leftOut.has(key)) ?? [];
    const earlierKeys = this.rest?.default_keys ?? [];
    const rest = { ...catalog, datasets: [] };
    this.rest = {
      ...(this.rest ? mergeCatalog(this.rest, rest, this.blank) : rest),
      default_keys: keys.length > earlierKeys.length ? keys : earlierKeys,
    };
  }

  /** What the table adds to a database with the catalog `stored`, and that catalog afterwards. */
  addTo(stored: Catalog): { added: Catalog; merged: Catalog } | undefined {
    if (!this.rest) return undefined;
    const added = { ...this.rest, datasets: [...this.datasets.values()] };
    return { added, merged: mergeCatalog(stored, added, this.blank) };
  }

  /** Limits that differ among the rows are the values' own, and the dataset has only those that were declared. */
  private addDataset(dataset: Dataset, isFilled: boolean, declared: Pick<Dataset, "lsl" | "usl">): void {
    const { id } = dataset;
    const earlier = this.datasets.get(id);
    if (!earlier || (isFilled && this.blank.has(id))) {
      this.datasets.set(id, { ...dataset });
      if (isFilled) this.blank.delete(id);
      else this.blank.add(id);
    } else if (isFilled) {
      for (const side of ["lsl", "usl"] as const)
        if (earlier[side] !== dataset[side]) earlier[side] = declared[side];
    }
  }
}

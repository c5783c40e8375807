import type { Calculation } from "./formula/plan.js";
import type { MeasureKeyFormatting, MeasureType } from "./measure-key.js";
import type { TrialLimits } from "./overlay.js";
import type { Resource } from "./tables.js";

export interface Component {
  id: string;
  name: string;
  /** Ids of the components whose units this one's units hold. */
  children?: string[];
  /** What its units' identifier is called, where that is not a serial number. */
  identifier_name?: string;
}

export interface Process {
  id: string;
  name: string;
  component_id: string;
  /** Its entries are those of the component's other processes once more, all together. */
  repeats?: boolean;
  /** It is no stage of the rolled yield. Unless stated, true where only units with an earlier failure visit it. */
  rework?: boolean;
  /** It is no step of production. It gives the calculated column of this reference one entry for each unit. */
  calculated?: string;
  /** Trial limits decide the results of its entries. */
  isJudgedAnew?: boolean;
  /** Set by a layer of the overlay that makes or changes its entries: the source's tables that this takes. */
  inputs?: Resource[];
}

export interface Dataset {
  id: string;
  name: string;
  process_id: string;
  type: MeasureType;
  unit?: string;
  lsl?: number;
  usl?: number;
  /** The order of its values, where that is not the natural one. Values not listed follow. */
  order?: string[];
  /** Its times are calendar dates. */
  date_only?: boolean;
  calculated?: Calculation;
  /** The sides that trial limits set or remove. `lsl` and `usl` are then the limits in force. */
  trial?: TrialLimits;
  /** Set by a layer of the overlay that makes or changes its values: the source's tables that this takes. */
  inputs?: Resource[];
}

/** A named measure or a saved view. The execution model reads the rest of it. */
export interface SavedObject {
  id: string;
  name?: string;
  [property: string]: unknown;
}

/** A checked catalog: ids are text and every id it mentions exists. */
export interface Catalog {
  components: Component[];
  processes: Process[];
  datasets: Dataset[];
  metrics?: SavedObject[];
  visualizations?: SavedObject[];
  /** Further names for references, such as a flat table's heading for `unit.identifier`. */
  aliases?: Record<string, string>;
  /** References of the keys to show while the page names none. */
  default_keys?: (string | { key: string; formatting: MeasureKeyFormatting })[];
  /** References of components' and processes' properties that the source has no values for. */
  absent_fields?: string[];
  /** References match in any letter case and spacing, as people retype headings. */
  loose_names?: boolean;
}

/** A name without regard to letter case, spaces, underscores and hyphens. */
export function looseName(name: string): string {
  return name
    .normalize()
    .toLowerCase()
    .replace(/[\s_]+|-(?=\D)/g, "");
}

function reachable(start: string, next: (id: string) => string[]): Set<string> {
  const found = new Set(next(start));
  for (const id of found) for (const other of next(id)) found.add(other);
  return found;
}

/** Components below `componentId` at any depth; itself only if it can hold its own kind. */
export function descendantComponents(catalog: Catalog, componentId: string): Set<string> {
  return reachable(componentId, (id) => catalog.components.find((c) => c.id === id)?.children ?? []);
}

export function ancestorComponents(catalog: Catalog, componentId: string): Set<string> {
  return reachable(componentId, (id) =>
    catalog.components.filter((c) => c.children?.includes(id)).map((c) => c.id),
  );
}

/** The component itself, then those below it, then those above it. */
export function lineageComponents(catalog: Catalog, componentId: string): string[] {
  const below = descendantComponents(catalog, componentId);
  return [...new Set([componentId, ...below, ...ancestorComponents(catalog, componentId)])];
}

import { Plant } from "../engine/plant.js";
import type { QueryContext } from "../engine/query.js";
import type { Catalog } from "../model/catalog.js";
import type { Settings } from "../model/settings.js";

/** The worker's state. One worker serves one source of one provider, so nothing stale can outlive a change. */
export class Session {
  plant = new Plant(
    { components: [], processes: [], datasets: [] },
    { locale: "en-US", timeZone: "UTC", weekStart: 1, shifts: [] },
  );

  /** Releases what would outlive an engine on the page thread. */
  onClose?: () => void;

  setCatalog(catalog: Catalog): void {
    this.plant = this.plant.with(catalog, this.plant.settings);
  }

  setSettings(settings: Settings): void {
    this.plant = this.plant.with(this.plant.catalog, settings);
  }
}

/** What a handler that loads data is given. Queries need only the `QueryContext` part. */
export interface RequestContext extends QueryContext {
  readonly session: Session;
}

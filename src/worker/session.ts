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

  /** Closes the cache. A worker is simply ended, but an engine on the page thread must clean up. */
  onClose?: () => void;

  setCatalog(catalog: Catalog): void {
    this.plant = this.plant.with(catalog, this.plant.settings);
  }

  setSettings(settings: Settings): void {
    this.plant = this.plant.with(this.plant.catalog, settings);
  }
}

/** What a handler that loads data is given. A query needs only a `QueryContext`. */
export interface RequestContext extends QueryContext {
  readonly session: Session;
}

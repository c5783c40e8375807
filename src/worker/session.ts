import { overlayPlant } from "../engine/overlay.js";
import { Plant } from "../engine/plant.js";
import type { QueryContext } from "../engine/query.js";
import type { Catalog } from "../model/catalog.js";
import { NO_OVERLAY, type Overlay } from "../model/overlay.js";
import type { Settings } from "../model/settings.js";

/** The worker's state. One worker serves one source of one provider, so nothing stale can outlive a change. */
export class Session {
  /** What queries see: the source under the overlay. Loading and caching read `plant.source`. */
  plant = new Plant(
    { components: [], processes: [], datasets: [] },
    { locale: "en-US", timeZone: "UTC", weekStart: 1, shifts: [] },
  );
  overlay = NO_OVERLAY;

  /** Closes the cache. A worker is simply ended, but an engine on the page thread must clean up. */
  onClose?: () => void;

  setSource(source: Plant): void {
    this.plant = overlayPlant(source, this.overlay);
  }

  setCatalog(catalog: Catalog): void {
    this.setSource(this.plant.source.with(catalog, this.plant.settings));
  }

  setSettings(settings: Settings): void {
    const { source } = this.plant;
    this.setSource(source.with(source.catalog, settings));
  }

  setOverlay(overlay: Overlay): void {
    this.overlay = overlay;
    this.setSource(this.plant.source);
  }
}

/** What a handler that loads data is given. A query needs only a `QueryContext`. */
export interface RequestContext extends QueryContext {
  readonly session: Session;
}

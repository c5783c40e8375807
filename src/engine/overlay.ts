import { overlayFields, type Overlay } from "../model/overlay.js";
import { calculatedLayer } from "./formula/tables.js";
import type { Plant, TableLayer } from "./plant.js";
import { trialLayer } from "./trial/tables.js";

/** The tables of each layer of `model/overlay.ts`. */
const TABLE_LAYERS: Record<keyof Overlay, TableLayer> = { calculated: calculatedLayer, limits: trialLayer };

/** The source's plant as the user's choices change it. The source's own tables and results stay as they are. */
export function overlayPlant(source: Plant, overlay: Overlay): Plant {
  const { layers } = overlayFields(source.fields, overlay);
  return layers.reduce((below, { name, fields }) => below.under(fields, TABLE_LAYERS[name]), source);
}

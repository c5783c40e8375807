import { resultKind } from "../../model/keys.js";
import type { MeasureKey } from "../../model/measure-key.js";
import type { Plant } from "../plant.js";
import { keyStyle, type ColumnStyle } from "../units/describe.js";

export function styleOf(plant: Plant, key: MeasureKey): ColumnStyle {
  const field = plant.fields.fieldOf(key);
  return keyStyle(plant, { field, key, kind: resultKind(field, key) });
}

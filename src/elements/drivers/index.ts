import { define } from "../../ui/define.js";
import { MeasuresDrivers } from "./drivers.js";

export { MeasuresDrivers };

define("measures-drivers", MeasuresDrivers);

declare global {
  interface HTMLElementTagNameMap {
    "measures-drivers": MeasuresDrivers;
  }
}

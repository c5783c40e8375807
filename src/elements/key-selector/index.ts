import { define } from "../../ui/define.js";
import { MeasureKeySelector } from "./key-selector.js";

export { MeasureKeySelector };

define("measure-key-selector", MeasureKeySelector);

declare global {
  interface HTMLElementTagNameMap {
    "measure-key-selector": MeasureKeySelector;
  }
}

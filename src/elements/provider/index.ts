import { define } from "../../ui/define.js";
import { MeasuresProvider } from "./provider.js";

export { MeasuresProvider };

define("measures-provider", MeasuresProvider);

declare global {
  interface HTMLElementTagNameMap {
    "measures-provider": MeasuresProvider;
  }
}

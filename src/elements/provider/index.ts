import { define } from "../../ui/define.js";
import { MeasuresProvider } from "./provider.js";

export { MeasuresProvider };
// Every app imports the provider, so the DOM's event map learns of our events here.
export type * from "../../ui/event-details.js";

define("measures-provider", MeasuresProvider);

declare global {
  interface HTMLElementTagNameMap {
    "measures-provider": MeasuresProvider;
  }
}

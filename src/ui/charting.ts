import type { MeasureKey } from "../model/measure-key.js";
import type { MeasuresElement } from "./measures-element.js";

/** The chart's module fills this in. The grid does not import it, so an app with only a grid carries no Chart.js. */
export const charting: { request?(host: MeasuresElement, anchor: Element, key: MeasureKey): void } = {};

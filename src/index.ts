// The provider comes first, so that it is defined before the elements that look for it.
export * from "./elements/provider/index.js";
export * from "./elements/key-selector/index.js";
export * from "./elements/grid/index.js";
export * from "./elements/chart/index.js";
export * from "./elements/pivot/index.js";
export * from "./elements/kpi/index.js";
export * from "./elements/filter/index.js";
export * from "./elements/visualization/index.js";
export * from "./elements/unit/index.js";
export * from "./elements/report/index.js";
export * from "./elements/drivers/index.js";
export * from "./elements/summary/index.js";
export * from "./elements/explorer/index.js";
export * from "./elements/views/index.js";
export * from "./api.js";

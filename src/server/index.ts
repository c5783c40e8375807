export type { Database } from "./database/database.js";
export { openDatabase } from "./database/open.js";
export type { Limits } from "./http/limits.js";
export type { EndpointOptions } from "./http/options.js";
export { measuresEndpoint } from "./http/plugin.js";
export { serve, type RunningServer, type ServeOptions } from "./http/serve.js";

import { EndpointAttributes } from "./endpoint-attributes.js";

/** The provider's attributes for a flat table. */
export class FlatAttributes extends EndpointAttributes {}

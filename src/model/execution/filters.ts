/** An execution filter in any of the three JSON dialects. */
export type FilterInput = object;

import type { Phrases } from "../translate.js";

export const phrases: Phrases = {};

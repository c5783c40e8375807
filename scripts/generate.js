// Writes what is derived from the source but is not code: the targets named as arguments, or all of them.
import { mkdirSync } from "node:fs";
import { buildLicenses } from "./generate/licenses.js";
import { buildReference } from "./generate/reference.js";
import { buildTypes } from "./generate/types.js";

const TARGETS = { reference: buildReference, types: buildTypes, licenses: buildLicenses };

mkdirSync("dist", { recursive: true });
const named = process.argv.slice(2);
for (const name of named.length ? named : Object.keys(TARGETS)) await TARGETS[name]();

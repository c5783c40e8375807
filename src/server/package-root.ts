import { existsSync } from "node:fs";
import { fileURLToPath } from "node:url";

/** The nearest folder above this module with a package.json, whether it runs built or from source. */
export function packageRoot(): string {
  let folder = new URL(".", import.meta.url);
  while (!existsSync(new URL("package.json", folder))) folder = new URL("..", folder);
  return fileURLToPath(folder);
}

import { writeFileSync } from "node:fs";
import { basename, dirname, resolve } from "node:path";
import { classicScript } from "./rollup.js";

const DYNAMIC_IMPORT = /(?<!typeof )\bimport\("(\.[^"]+)\.js"\)/g;

/**
 * A Rollup plugin for the script-tag build. Each module that page code imports on demand becomes a file
 * `measures-<name>.js` in `folder`, which src/ui/assets.ts loads.
 */
export function onDemandFiles(folder) {
  const inputs = new Map();
  return {
    name: "on-demand-files",
    transform(code, id) {
      if (!/[\\/]src[\\/](ui|elements)[\\/].*\.ts$/.test(id)) return null;
      const replaced = code.replace(DYNAMIC_IMPORT, (_, path) => {
        const file = `measures-${basename(path.replace(/\/index$/, ""))}.js`;
        inputs.set(file, resolve(dirname(id), `${path}.ts`));
        return `loadOnDemand(${JSON.stringify(file)})`;
      });
      const loader = JSON.stringify(resolve("src/ui/assets.ts"));
      return replaced === code ? null : `import { loadAsset as loadOnDemand } from ${loader};${replaced}`;
    },
    async generateBundle() {
      for (const [file, input] of inputs) {
        const code = await classicScript(input, "asset", [
          { name: "named", outputOptions: (options) => ({ ...options, exports: "named" }) },
        ]);
        const handOver = `document.dispatchEvent(new CustomEvent(${JSON.stringify(file)},{detail:asset}))`;
        writeFileSync(`${folder}/${file}`, `(()=>{${code};${handOver}})();`);
      }
    },
  };
}

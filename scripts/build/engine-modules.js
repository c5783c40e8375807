// The modules that the build adds to join the engine to the page. src/worker/engine-code.ts gives their contract.
import { resolve } from "node:path";

export const PARTS = ["analysis", "endpoint", "flat"];

/** The first module of the core, or of a part. Its `partEntry` comes first in what the part's function returns. */
export const entryOf = (part) => `\0${part}`;

/** Importing it adds the part to the engines that start afterwards. */
export const adderOf = (part) => `\0add-${part}`;

/** Within a part, the name of its own function. */
export const SELF = "enginePart";

const path = (name) => resolve(`src/worker/${name}.ts`);
const from = (name) => `from ${JSON.stringify(path(name))};`;
const START = `import { partEntry as core } from "${entryOf("engine")}";`;

export const wholeEngine = {
  [entryOf("engine")]: `import { serve } ${from("serve")}
    import { allParts } ${from("parts")}
    export const partEntry = { code: ${SELF}, serve: (port) => serve(port, allParts) };`,

  [path("engine-code")]: `${START}
    export const workerScript = () => '"use strict";(' + core.code + ")()[0].serve(self)";
    export const loadEngine = async () => core;
    export const importPart = async () => {};`,
};

export const splitEngine = {
  [entryOf("engine")]: `import { serve } ${from("serve")}
    export const partEntry = { code: ${SELF}, serve };`,

  [path("engine-code")]: `${START}
    export const parts = [];
    export function workerScript() {
      const handlers = parts.map(({ code }) => "(" + code + ")(core)[0].handlers");
      return '"use strict";{const core=(' + core.code + ")();core[0].serve(self," + handlers + ")}";
    }
    export const loadEngine = async () => ({
      serve: (port) => core.serve(port, ...parts.map(({ handlers }) => handlers)),
    });
    const imports = { ${PARTS.map((part) => `${part}: () => import("${adderOf(part)}")`)} };
    export const importPart = (part) => imports[part]();`,
};

for (const part of PARTS) {
  splitEngine[entryOf(part)] = `import { ${part}Handlers as handlers } ${from(`${part}-handlers`)}
    export const partEntry = { code: ${SELF}, handlers };`;
  splitEngine[adderOf(part)] = `import { partEntry } from "${entryOf(part)}";
    import { parts } ${from("engine-code")}
    parts.push(partEntry);`;
}

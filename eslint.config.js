import js from "@eslint/js";
import globals from "globals";
import typescript from "typescript-eslint";

/** What each layer may import besides itself. Everything points towards `model`. */
const LAYERS = {
  model: [],
  source: ["model"],
  cache: ["model"],
  engine: ["model"],
  worker: ["model", "source", "cache", "engine"],
  state: ["model", "source", "engine", "worker"],
  ui: ["model", "engine", "worker", "state"],
  elements: ["model", "source", "engine", "worker", "state", "ui"],
  server: ["model", "source", "engine"],
};

/** Page code sees the engine's types only, so the engine's code ships once, in the worker. */
const TYPES_ONLY = { state: ["engine"], ui: ["engine", "worker"], elements: ["engine", "worker"] };

const layerPattern = (layer) => `^(\\.\\./)+${layer}/`;

const layerRules = Object.entries(LAYERS).map(([layer, allowed]) => ({
  files: [`src/${layer}/**`],
  rules: {
    "@typescript-eslint/no-restricted-imports": [
      "error",
      {
        patterns: [
          ...Object.keys(LAYERS)
            .filter((other) => other !== layer && !allowed.includes(other))
            .map((other) => ({ regex: layerPattern(other), message: `${layer} may not import ${other}.` })),
          ...(TYPES_ONLY[layer] ?? []).map((other) => ({
            regex: layerPattern(other),
            allowTypeImports: true,
            message: `${layer} may import only types from ${other}.`,
          })),
          ...(layer === "ui"
            ? []
            : [{ regex: "^(tabulator-tables|chart\\.js)", message: "Use the adapter in src/ui." }]),
          ...(layer === "server" ? [] : [{ regex: "^node:", message: "This code runs in browsers." }]),
        ],
      },
    ],
  },
}));

export default typescript.config(
  { ignores: ["**/dist", "**/node_modules", ".data"] },
  js.configs.recommended,
  typescript.configs.recommended,
  {
    languageOptions: { globals: { ...globals.browser, ...globals.node, ...globals.mocha } },
    rules: {
      eqeqeq: ["error", "always", { null: "ignore" }],
      "no-eval": "error",
      "no-new-func": "error",
      "@typescript-eslint/no-unused-vars": ["error", { ignoreRestSiblings: true, argsIgnorePattern: "^_" }],
    },
  },
  {
    files: ["src/**"],
    rules: {
      "@typescript-eslint/explicit-module-boundary-types": "error",
      "no-restricted-properties": [
        "error",
        ...["innerHTML", "outerHTML", "insertAdjacentHTML"].map((property) => ({
          property,
          message: "Data reaches the page as text only.",
        })),
      ],
    },
  },
  {
    files: ["src/model/**", "src/engine/**"],
    rules: { "no-restricted-globals": ["error", "document", "window", "fetch", "indexedDB"] },
  },
  // Chai's assertions are property reads.
  { files: ["test/**"], rules: { "@typescript-eslint/no-unused-expressions": "off" } },
  { files: ["bench/pages/**"], languageOptions: { globals: { Measures: "readonly" } } },
  layerRules,
);

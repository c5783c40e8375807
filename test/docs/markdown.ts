import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

const FENCE = /^( *)```(\w*)\n([^]*?)^\1```$/gm;

export const PAGES = [
  "README.md",
  ...readdirSync("docs", { recursive: true }).map((file) => join("docs", file)),
].filter((path) => path.endsWith(".md") && existsSync(path));

export function blocksOf(path) {
  const text = readFileSync(path, "utf8");
  return [...text.matchAll(FENCE)].map(({ 2: language, 3: code, index }) => ({
    language,
    code,
    section: [...text.slice(0, index).matchAll(/^## (.*)$/gm)].at(-1)?.[1],
    place: `${path}:${text.slice(0, index).split("\n").length}`,
  }));
}

export const proseOf = (path) => readFileSync(path, "utf8").replace(FENCE, "");

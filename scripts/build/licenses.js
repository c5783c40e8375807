import { readdirSync, readFileSync, writeFileSync } from "node:fs";

/** The libraries whose code is inside dist/. Their licences ask that their notices travel with it. */
const BUNDLED = [
  "@kurkle/color",
  "@lit/context",
  "@lit/reactive-element",
  "@uwdata/flechette",
  "chart.js",
  "fflate",
  "idb",
  "lit",
  "lit-element",
  "lit-html",
  "tabulator-tables",
];

export const BANNER =
  "/*! measures-elements, MIT. Holds code of Lit, Chart.js, Tabulator and others: see third-party-licenses.txt. */\n";

export function buildLicenses() {
  const notices = BUNDLED.map((name) => {
    const read = (file) => readFileSync(`node_modules/${name}/${file}`, "utf8");
    const file = readdirSync(`node_modules/${name}`).find((one) => /^licen[sc]e/i.test(one));
    return `${name} ${JSON.parse(read("package.json")).version}\n\n${read(file).trim()}\n`;
  });
  writeFileSync("dist/third-party-licenses.txt", notices.join(`\n${"-".repeat(80)}\n\n`));
}

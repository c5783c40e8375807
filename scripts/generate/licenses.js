import { readdirSync, readFileSync, writeFileSync } from "node:fs";

const packageOf = (folder) => JSON.parse(readFileSync(`${folder}/package.json`, "utf8"));

/** Our dependencies and theirs. The script tag's files hold their code, so their notices must travel with dist/. */
function bundledLibraries() {
  const needs = (folder) => Object.keys(packageOf(folder).dependencies ?? {});
  const names = new Set(needs("."));
  for (const name of names) for (const other of needs(`node_modules/${name}`)) names.add(other);
  return [...names].filter((name) => !name.startsWith("@types/")).sort();
}

function noticeOf(name) {
  const folder = `node_modules/${name}`;
  const { version, license, author } = packageOf(folder);
  const file = readdirSync(folder).find((one) => /^licen[sc]e/i.test(one));
  const text = file ? readFileSync(`${folder}/${file}`, "utf8") : `${license} licence. Copyright ${author}`;
  return `${name} ${version}\n\n${text.trim()}\n`;
}

export function buildLicenses() {
  const notices = bundledLibraries().map(noticeOf);
  writeFileSync("dist/third-party-licenses.txt", notices.join(`\n${"-".repeat(80)}\n\n`));
}

// The page's two additions to the explorer: a sample to try, and the markup that reads a file in the same way.
import { markupOf } from "./markup.js";

const provider = document.querySelector("measures-provider");
const explorer = document.querySelector("measures-explorer");

const OPTIONS = [
  ...["fields", "columns", "sheet", "header-row", "delimiter", "encoding"],
  ...["rows-path", "units-in", "layout", "date-order", "decimal-mark"],
];

document.getElementById("sample").addEventListener("click", async () => {
  explorer.open(new File([await (await fetch("sample.csv")).blob()], "sample.csv"));
  provider.columns ??= { "Max RPM": { lsl: 9500, usl: 10500 }, Vibration: { usl: 2.8 } };
});

document.getElementById("show-markup").addEventListener("click", () => {
  const asText = (value) => (typeof value === "object" ? JSON.stringify(value) : value);
  const attributes = {
    // A page cannot list a folder on a server, so the markup names a zip of it.
    src: encodeURIComponent(provider.data.name ?? "files.zip"),
    ...Object.fromEntries(OPTIONS.map((name) => [name, asText(provider[name])])),
    fields: asText(provider.fields === "auto" ? (provider.tableInfo?.fields ?? "auto") : provider.fields),
  };
  const lines = markupOf("measures-provider", attributes, markupOf("measures-explorer", {}));
  document.getElementById("markup").textContent = lines.join("\n");
  document.querySelector("dialog").showModal();
});

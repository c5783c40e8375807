import assert from "node:assert/strict";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { it } from "node:test";
import { blocksOf, PAGES, proseOf } from "./markdown.js";

/** As GitHub names them. */
const anchorsOf = (path) =>
  [...proseOf(path).matchAll(/^#+ (.*)$/gm)].map(([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, "")
      .replaceAll(" ", "-"),
  );

/** What the package holds of the repository's documents. */
const isShipped = (path) => /^(docs\/|README\.md$|LICENSE$)/.test(path);

it("the docs' relative links and anchors resolve, in the package too", () => {
  const links = PAGES.flatMap((page) =>
    [
      ...proseOf(page)
        .replace(/`[^`\n]*`/g, "code")
        .matchAll(/\]\(([^)\s]+)\)/g),
    ]
      .filter(([, target]) => !/^[a-z]+:/.test(target))
      .map(([, target]) => ({ page, target })),
  );
  assert.ok(links.length > 50);
  const broken = links.filter(({ page, target }) => {
    const [file, anchor] = target.split("#");
    const path = file ? join(dirname(page), file) : page;
    return !isShipped(path) || !existsSync(path) || (anchor && !anchorsOf(path).includes(anchor));
  });
  assert.deepEqual(broken, []);
});

for (const host of ["angular", "vue", "react"]) {
  it(`the ${host} guide's code is from the app that is built and driven`, () => {
    const squeezed = (text) => text.replace(/\s+/g, "");
    const app = [`demo/${host}`, `demo/${host}/src`]
      .flatMap((folder) =>
        readdirSync(folder, { withFileTypes: true })
          .filter((entry) => entry.isFile())
          .map(({ name }) => join(folder, name)),
      )
      .map((path) => squeezed(readFileSync(path, "utf8")));
    // The blocks above the first section are for every framework.
    const blocks = blocksOf("docs/frameworks.md").filter(
      ({ section }) => !section || section.toLowerCase() === host,
    );
    assert.ok(blocks.length > 1);
    for (const { code, place } of blocks) {
      // Prettier ends an excerpt of JSX with a semicolon.
      assert.ok(
        app.some((text) => text.includes(squeezed(code).replace(/>;$/, ">"))),
        place,
      );
    }
  });
}

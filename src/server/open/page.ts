export const STYLE_SHEET = `:root { color-scheme: light dark; }
body { margin: 0; }
measures-provider { height: 100dvh; }
`;

export const CONTENT_POLICY = [
  "default-src 'none'",
  ...["script", "worker", "connect", "style"].map((kind) => `${kind}-src 'self'`),
  "img-src 'self' data:",
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
  "require-trusted-types-for 'script'",
  "trusted-types lit-html measures-elements",
].join("; ");

const escaped = (text: string): string => text.replace(/[&<>"]/g, (sign) => `&#${sign.charCodeAt(0)};`);

/** The explorer on one URL or a list of them. */
export function explorerPage(title: string, src: string | string[]): string {
  return `<!doctype html>
<html lang="en">
  <head>
    <meta charset="utf-8" />
    <meta name="viewport" content="width=device-width, initial-scale=1" />
    <title>${escaped(title)} · Measures</title>
    <link rel="icon" href="data:," />
    <link rel="stylesheet" href="/page.css" />
    <script src="/measures.js"></script>
  </head>
  <body>
    <main>
      <measures-provider src="${escaped(Array.isArray(src) ? JSON.stringify(src) : src)}" fields="auto" view-in-url="view" worker-url="/measures-worker.js">
        <measures-explorer heading="${escaped(title)}"></measures-explorer>
      </measures-provider>
    </main>
  </body>
</html>
`;
}

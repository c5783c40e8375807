import type { CellValue, ResolveFile, ValueDetails } from "../../model/cell.js";

/** The URL if it is http(s) or relative. It is judged as the browser will read it, white space and all. */
function safeUrl(url: string | null | undefined, schemes = ["http:", "https:"]): string | undefined {
  try {
    return url?.trim() && schemes.includes(new URL(url, "https://base.invalid").protocol) ? url : undefined;
  } catch {
    return undefined;
  }
}

export type FileUrl = string | undefined;

/** Signed URLs expire, so an answer is reused only for as long as redrawing needs. */
const REUSE_MS = 60_000;
const REMEMBERED = 1000;
const answers = new WeakMap<ResolveFile, Map<string, { url: FileUrl | Promise<FileUrl>; time: number }>>();

function resolved(resolve: ResolveFile, fileId: string, bucketName?: string): FileUrl | Promise<FileUrl> {
  if (!answers.has(resolve)) answers.set(resolve, new Map());
  const known = answers.get(resolve)!;
  const id = JSON.stringify([bucketName, fileId]);
  const earlier = known.get(id);
  if (earlier && Date.now() - earlier.time < REUSE_MS) return earlier.url;
  const answer: NonNullable<typeof earlier> = { url: undefined, time: Date.now() };
  // The page may have fetched the file itself, with its own credentials, and hand over a blob.
  answer.url = (async () => safeUrl(await resolve({ fileId, bucketName }), ["http:", "https:", "blob:"]))()
    .catch(() => undefined)
    .then((url) => (answer.url = url));
  known.set(id, answer);
  if (known.size > REMEMBERED) known.delete(known.keys().next().value!);
  return answer.url;
}

/** Where a value leads: what the page makes of its file id, else its `href`, else itself if it is a path. */
export function urlOf(
  { value, href, fileId, bucketName }: ValueDetails & { value: CellValue },
  resolve: ResolveFile | undefined,
): FileUrl | Promise<FileUrl> {
  const given = safeUrl(href ?? (typeof value === "string" && /^\S*\//.test(value) ? value : undefined));
  if (!resolve || !fileId) return given;
  const url = resolved(resolve, fileId, bucketName);
  return url instanceof Promise ? url.then((answer) => answer ?? given) : (url ?? given);
}

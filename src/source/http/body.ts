import { MAX_REPLY_BYTES, overLimit } from "../limits.js";
import { sleep, unlessAborted } from "./waiting.js";

/** Copying more than this at once would hold up the page. */
const BYTES_PER_TASK = 8_000_000;

/** Reads a whole body, and stops as soon as it is known to be too large. */
export async function readBody(
  response: Response,
  name: string,
  signal: AbortSignal,
  onBytes: (bytes: number) => void,
): Promise<ArrayBuffer> {
  const checkSize = (size: number): void => {
    if (size > MAX_REPLY_BYTES)
      throw overLimit(name, MAX_REPLY_BYTES, "bytes", "Serve it in pages, or serve less of it.");
  };
  checkSize(Number(response.headers.get("content-length")));
  const reader = response.body?.getReader();
  if (!reader) return response.arrayBuffer();
  const chunks: Uint8Array[] = [];
  let size = 0;
  for (;;) {
    const { done, value } = await unlessAborted(reader.read(), signal);
    if (done) break;
    chunks.push(value);
    size += value.length;
    checkSize(size);
    onBytes(size);
  }
  const bytes = new Uint8Array(size);
  let copied = 0;
  let pauseAt = BYTES_PER_TASK;
  for (const chunk of chunks) {
    bytes.set(chunk, copied);
    copied += chunk.length;
    if (copied < pauseAt) continue;
    pauseAt = copied + BYTES_PER_TASK;
    onBytes(size);
    await sleep(0, signal);
  }
  return bytes.buffer;
}

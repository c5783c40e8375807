import { createHash } from "node:crypto";
import { createReadStream, readdirSync, realpathSync, statSync } from "node:fs";
import { open } from "node:fs/promises";
import { join, normalize } from "node:path";
import { MeasuresError } from "../../model/errors.js";
import type { FlatFile, Sliceable } from "../../source/flat/file-steps.js";
import { checkLimit } from "../../source/flat/limits.js";
import { isClutter } from "../../source/formats/archives.js";

export interface FileList {
  files: FlatFile[];
  /** False for one file that was named by itself. */
  isList: boolean;
}

/** The first `size` bytes, so that a log that is still growing reads the same each time. Any other change fails. */
function startOf(path: string, size: number): Sliceable {
  const digests = new Map<string, string>();
  async function read(start: number, end: number): Promise<ArrayBuffer> {
    const bytes = new Uint8Array(Math.max(0, Math.min(end, size) - start));
    const handle = await open(path);
    try {
      for (let filled = 0; filled < bytes.length;) {
        const { bytesRead } = await handle.read(bytes, filled, bytes.length - filled, start + filled);
        if (bytesRead === 0) throw new Error(`${path} has shrunk.`);
        filled += bytesRead;
      }
      const range = `${start} ${end}`;
      const digest = createHash("sha1").update(bytes).digest("base64");
      if ((digests.get(range) ?? digest) !== digest) throw new Error(`${path} has changed.`);
      digests.set(range, digest);
      return bytes.buffer;
    } finally {
      await handle.close();
    }
  }
  return { size, slice: (start, end) => ({ arrayBuffer: () => read(start, end) }) };
}

/** A pipe can be read only once, so its bytes are kept. */
function pipeAt(path: string): FlatFile {
  async function read(): Promise<Uint8Array> {
    const chunks: Buffer[] = [];
    let size = 0;
    for await (const chunk of createReadStream(path)) {
      size += chunk.length;
      checkLimit("bytes", size);
      chunks.push(chunk);
    }
    return Buffer.concat(chunks);
  }
  let bytes: Promise<Uint8Array> | undefined;
  return { name: path, open: () => (bytes ??= read()) };
}

const byName = new Intl.Collator("en", { numeric: true }).compare;

/** The files at some paths and in their folders at any depth, each once. A folder's are in the order of their names. */
export function listFiles(paths: string[]): FileList {
  const files: FlatFile[] = [];
  const seen = new Set<string>();
  let hasFolder = false;

  function visit(path: string, isInFolder: boolean): void {
    const stats = statSync(path, { throwIfNoEntry: false });
    if (!stats) throw new MeasuresError("NOT_FOUND", `There is no file or folder ${path}.`, path);
    if (!stats.isFile() && !stats.isDirectory()) {
      if (!isInFolder) files.push(pipeAt(path));
      return;
    }
    // Links may lead to a file again, or round in a circle.
    const real = realpathSync.native(path);
    if (seen.has(real)) return;
    seen.add(real);
    if (stats.isFile()) {
      const content = startOf(path, stats.size);
      files.push({ name: path, open: () => content });
      return checkLimit("files", files.length);
    }
    hasFolder = true;
    for (const name of readdirSync(path).sort(byName)) {
      if (isClutter(name) || isClutter(`${name}/file`)) continue;
      const inner = join(path, name);
      try {
        visit(inner, true);
      } catch (error) {
        if (error instanceof MeasuresError && error.code !== "NOT_FOUND") throw error;
        // A broken link or a closed folder is skipped and named, as a bad file is.
        files.push({ name: inner, open: () => Promise.reject(error) });
      }
    }
  }

  for (const path of paths) visit(normalize(path), false);
  if (files.length === 0) throw new MeasuresError("NOT_FOUND", `There are no files in ${paths.join(", ")}.`);
  return { files, isList: hasFolder || files.length > 1 };
}

import type { MeasuresError } from "../../model/errors.js";
import { isZip } from "../flat/limits.js";
import type { ReadContext } from "./records.js";
import { zipMembers } from "./zip.js";

export interface NamedBytes {
  name: string;
  bytes: Uint8Array;
}

/** One file of an archive, or why it could not be unpacked. `count` is the number of files, for showing progress. */
export type Unpacked = { name: string; count: number } & (
  { bytes: Uint8Array; error?: undefined } | { bytes?: undefined; error: MeasuresError }
);

export type UnpackContext = Pick<ReadContext, "notify" | "pause">;

/** Folders, hidden files, and what macOS, Windows and Excel leave beside real files. */
export const isClutter = (path: string): boolean =>
  /\/$|(^|\/)(__MACOSX\/|(\.|~\$)[^/]*$|Thumbs\.db$|desktop\.ini$)/i.test(path);

export const isGzip = (bytes: Uint8Array): boolean => bytes[0] === 0x1f && bytes[1] === 0x8b;

/** A gzip, or a zip that is not an office document. A zip that is cut off is taken for a workbook if it starts as one. */
export function isArchive(bytes: Uint8Array): boolean {
  if (!isZip(bytes)) return isGzip(bytes);
  const names = zipMembers(bytes)?.map(({ name }) => name) ?? [
    String.fromCharCode(...bytes.subarray(30, 60)),
  ];
  return !names.some((name) => /^(\[Content_Types\]\.xml|_rels\/|xl\/|docProps\/|mimetype)/i.test(name));
}

/** The files in an archive, one at a time. Archives inside it are unpacked too. */
export async function* unpack(archive: NamedBytes, context: UnpackContext): AsyncGenerator<Unpacked> {
  const { unpackFiles } = await import("./unpack.js");
  yield* unpackFiles(archive, context);
}

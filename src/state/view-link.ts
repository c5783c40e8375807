// A view in a URL's fragment: `#name=` and then its JSON, deflated, in base64url. The zlib form has a checksum,
// which tells a link that was cut short or mistyped.
import { badRequest } from "../model/errors.js";
import type { View } from "./view.js";

export const MAX_LINK_CHARACTERS = 64_000;
const MAX_VIEW_BYTES = 1_000_000;

export const LINK_NAME = /^[\w.~-]+$/;

const tooLarge = (): Error => badRequest("The view is too large for a link.", "view-in-url");

/** Stops reading at the limit, so a small link cannot unpack into a huge one. */
async function convert(bytes: BlobPart, converter: GenericTransformStream): Promise<Uint8Array> {
  const reader = new Blob([bytes]).stream().pipeThrough<Uint8Array<ArrayBuffer>>(converter).getReader();
  const chunks: BlobPart[] = [];
  let size = 0;
  for (let next = await reader.read(); !next.done; next = await reader.read()) {
    size += next.value.length;
    if (size > MAX_VIEW_BYTES) {
      await reader.cancel();
      throw tooLarge();
    }
    chunks.push(next.value);
  }
  return new Uint8Array(await new Blob(chunks).arrayBuffer());
}

export async function encodeView(view: View): Promise<string> {
  const json = new TextEncoder().encode(JSON.stringify(view));
  if (json.length > MAX_VIEW_BYTES) throw tooLarge();
  const bytes = await convert(json, new CompressionStream("deflate"));
  const base64 = btoa([...bytes].map((byte) => String.fromCharCode(byte)).join(""));
  if (base64.length > MAX_LINK_CHARACTERS) throw tooLarge();
  return base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

/** The view's JSON, which is yet to be checked. */
export async function decodeView(text: string): Promise<string> {
  if (text.length > MAX_LINK_CHARACTERS) throw tooLarge();
  try {
    const binary = atob(text.replaceAll("-", "+").replaceAll("_", "/"));
    const bytes = Uint8Array.from(binary, (character) => character.charCodeAt(0));
    return new TextDecoder().decode(await convert(bytes, new DecompressionStream("deflate")));
  } catch (error) {
    if ((error as Error).message === tooLarge().message) throw error;
    throw badRequest("It is damaged, or was cut short when it was copied.", "view-in-url");
  }
}

/** The fragment's pieces, each with the `#`, `?` or `&` before it. */
const piecesOf = (hash: string): string[] => hash.match(/[#?&][^?&]*/g) ?? [];

const placeOf = (pieces: string[], name: string): number =>
  pieces.findIndex((piece) => piece.startsWith(`${name}=`, 1));

export function linkIn(hash: string, name: string): string | undefined {
  const pieces = piecesOf(hash);
  return pieces[placeOf(pieces, name)]?.slice(name.length + 2);
}

/** The fragment with our piece set, or without it. All else stays letter for letter. */
export function withLink(hash: string, name: string, link: string | undefined): string {
  const pieces = piecesOf(hash.length > 1 ? hash : "");
  const place = placeOf(pieces, name);
  if (place >= 0) {
    const [[separator], next] = pieces.slice(place);
    if (link !== undefined) pieces[place] = `${separator}${name}=${link}`;
    else pieces.splice(place, 2, next ? separator + next.slice(1) : "");
  } else if (link !== undefined) {
    // A router takes `#/path&view=…` for another path, but passes over a query.
    const startsQuery = /^#[/!][^?]*$/.test(hash);
    pieces.push(`${pieces.length === 0 ? "#" : startsQuery ? "?" : "&"}${name}=${link}`);
  }
  return pieces.join("");
}

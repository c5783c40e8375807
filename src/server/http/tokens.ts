import { createHash } from "node:crypto";
import { deflateRawSync, inflateRawSync } from "node:zlib";
import { plainCopy } from "../../model/plain.js";
import { Refusal } from "./failures.js";

const FORMAT = 1;
const MAX_INFLATED_BYTES = 1_000_000;

/** Carries a position in a URL, so that any server of several can continue what another began. */
export function packToken(value: unknown): string {
  return deflateRawSync(JSON.stringify([FORMAT, value])).toString("base64url");
}

export function expired(parameter: string): Refusal {
  return new Refusal(
    410,
    "BAD_REQUEST",
    `"${parameter}" is no longer valid. Ask again without it.`,
    parameter,
  );
}

/** A token comes from the client, so `isValid` has to check all of it. */
export function unpackToken<T>(
  token: unknown,
  parameter: string,
  isValid: (value: Partial<T>) => boolean,
): T {
  try {
    const text = inflateRawSync(Buffer.from(String(token), "base64url"), {
      maxOutputLength: MAX_INFLATED_BYTES,
    });
    const [format, value] = plainCopy(JSON.parse(text.toString()));
    if (format === FORMAT && isValid(value)) return value;
  } catch {
    // Reported below, as is any other token that this server did not make.
  }
  throw expired(parameter);
}

export const digest = (content: string | Uint8Array): Buffer => createHash("sha256").update(content).digest();

/** Weak, because compression changes the bytes. */
export const etagOf = (content: string | Uint8Array): string =>
  `W/"${digest(content).toString("base64url", 0, 16)}"`;

/** Fletcher's checksum over 32-bit words, which is about as fast as reading them. */
function addWords(sums: Int32Array, words: Int32Array): void {
  let low = sums[0];
  let high = sums[1];
  for (let index = 0; index < words.length; index++) {
    low = (low + words[index]) | 0;
    high = (high + low) | 0;
  }
  sums[0] = low;
  sums[1] = high;
}

function addCharacters(sums: Int32Array, text: string): void {
  let hash = text.length;
  for (let index = 0; index < text.length; index++) hash = (Math.imul(hash, 31) + text.charCodeAt(index)) | 0;
  addWords(sums, Int32Array.of(hash));
}

/**
 * A fingerprint of plain data and typed arrays: their kinds, lengths and contents. It notices damage, not forgery.
 * `bytes` is roughly the room that the value takes.
 */
export function fingerprintOf(value: unknown): { checksum: string; bytes: number } {
  const sums = Int32Array.of(1, 0);
  let bytes = 0;
  const addText = (text: string): void => {
    addCharacters(sums, text);
    bytes += text.length;
  };
  const add = (item: unknown): void => {
    if (ArrayBuffer.isView(item)) {
      const { buffer, byteOffset, byteLength } = item;
      const rest = byteLength % 4;
      addText(`${item.constructor.name} ${new Uint8Array(buffer, byteOffset + byteLength - rest, rest)}`);
      addWords(sums, new Int32Array(buffer, byteOffset, byteLength >>> 2));
      bytes += byteLength;
    } else if (typeof item === "object" && item !== null) {
      for (const [name, member] of Object.entries(item)) {
        addText(name);
        add(member);
      }
    } else {
      addText(typeof item);
      addText(String(item));
    }
  };

  add(value);
  return { checksum: `${sums} ${bytes}`, bytes };
}

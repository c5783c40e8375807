// Fletcher's two sums, over whole words, run at the speed of memory.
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
export function measure(value: unknown): { checksum: string; bytes: number } {
  const sums = Int32Array.of(1, 0);
  let bytes = 0;
  const addText = (text: string): void => {
    addCharacters(sums, text);
    bytes += text.length;
  };
  const add = (part: unknown): void => {
    if (ArrayBuffer.isView(part)) {
      const { buffer, byteOffset, byteLength } = part;
      const rest = byteLength % 4;
      addText(`${part.constructor.name} ${new Uint8Array(buffer, byteOffset + byteLength - rest, rest)}`);
      addWords(sums, new Int32Array(buffer, byteOffset, byteLength >>> 2));
      bytes += byteLength;
    } else if (typeof part === "object" && part !== null) {
      for (const [name, item] of Object.entries(part)) {
        addText(name);
        add(item);
      }
    } else {
      addText(typeof part);
      addText(String(part));
    }
  };

  add(value);
  return { checksum: `${sums} ${bytes}`, bytes };
}

/**
 * A fingerprint of plain data and typed arrays: their kinds, lengths and contents. It notices damage, not forgery.
 * `bytes` is roughly the room that the value takes.
 */
export function measure(value: unknown): { checksum: string; bytes: number } {
  let [low, high, bytes] = [1, 0, 0];

  // Fletcher's two sums, over whole words, run at the speed of memory.
  const addWords = (words: Int32Array): void => {
    let [a, b] = [low, high];
    for (let index = 0; index < words.length; index++) {
      a = (a + words[index]) | 0;
      b = (b + a) | 0;
    }
    [low, high] = [a, b];
  };
  const addText = (text: string): void => {
    let [a, b] = [low + text.length, high];
    for (let index = 0; index < text.length; index++) {
      a = (a + text.charCodeAt(index)) | 0;
      b = (b + a) | 0;
    }
    [low, high] = [a, b];
    bytes += text.length;
  };
  const add = (part: unknown): void => {
    if (ArrayBuffer.isView(part)) {
      const { buffer, byteOffset, byteLength } = part;
      const rest = byteLength % 4;
      addText(`${part.constructor.name} ${new Uint8Array(buffer, byteOffset + byteLength - rest, rest)}`);
      addWords(new Int32Array(buffer, byteOffset, byteLength >>> 2));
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
  return { checksum: `${low} ${high} ${bytes}`, bytes };
}

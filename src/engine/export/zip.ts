const [FILE, LISTING, END] = [0x04034b50, 0x02014b50, 0x06054b50];
const [VERSION, DEFLATED] = [20, 8];
/** 1 January 1980, the first that the format can hold. */
const DATE = 0x21;

/** What gzip writes around the deflated data. The trailer holds the checksum and the size, which a zip file needs too. */
const [GZIP_HEADER, GZIP_TRAILER] = [10, 8];

/** Two 16-bit fields as one of 32 bits. */
const pair = (first: number, second: number): number => first + second * 0x10000;

/** Fields of 32 bits, less the last `short` bytes. */
function fields(values: number[], short = 0): ArrayBuffer {
  const view = new DataView(new ArrayBuffer(values.length * 4));
  values.forEach((value, index) => view.setUint32(index * 4, value, true));
  return view.buffer.slice(0, values.length * 4 - short);
}

/** One file of an archive, compressed by the browser as it is written. */
export class ZipEntry {
  private readonly writer: WritableStreamDefaultWriter<BufferSource>;
  private readonly gzipped: Promise<Blob>;

  /** The path must be ASCII. */
  constructor(readonly path: string) {
    const { readable, writable } = new CompressionStream("gzip");
    this.writer = writable.getWriter();
    this.gzipped = readAll(readable);
  }

  /** Waiting for it keeps uncompressed bytes from piling up. */
  write(bytes: BufferSource): Promise<void> {
    return this.writer.write(bytes);
  }

  async close(): Promise<Blob> {
    await this.writer.close();
    return this.gzipped;
  }
}

async function readAll(stream: ReadableStream<BufferSource>): Promise<Blob> {
  const reader = stream.getReader();
  const chunks: BufferSource[] = [];
  for (let chunk; (chunk = (await reader.read()).value);) chunks.push(chunk);
  return new Blob(chunks);
}

/** Closes the entries and gives the bytes of their archive. */
export async function zipParts(entries: ZipEntry[]): Promise<BlobPart[]> {
  const files: BlobPart[] = [];
  const listing: BlobPart[] = [];
  let offset = 0;
  for (const entry of entries) {
    const { path } = entry;
    const gzipped = await entry.close();
    const data = gzipped.slice(GZIP_HEADER, -GZIP_TRAILER);
    const trailer = new DataView(await gzipped.slice(-GZIP_TRAILER).arrayBuffer());
    const [checksum, size] = [0, 4].map((at) => trailer.getUint32(at, true));
    const facts = new Blob([
      fields([pair(VERSION, 0), pair(DEFLATED, 0), DATE], 2),
      fields([checksum, data.size, size, pair(path.length, 0)]),
    ]);
    const file = new Blob([fields([FILE]), facts, path, data]);
    // No comment and no attributes come before the offset.
    listing.push(fields([LISTING, VERSION], 2), facts, new Uint8Array(10), fields([offset]), path);
    files.push(file);
    offset += file.size;
  }
  const directory = new Blob(listing);
  const count = pair(entries.length, entries.length);
  return [...files, directory, fields([END, 0, count, directory.size, offset, 0], 2)];
}

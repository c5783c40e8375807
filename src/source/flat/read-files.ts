import { sendFiles, type FlatFile } from "./file-steps.js";
import { FlatReader, type FlatOptions, type FlatSettings, type FlatTable } from "./index.js";

/** Reads one file's bytes, or a list of files, of any format into one table. */
export async function readFlatFiles(
  given: Uint8Array | FlatFile | readonly FlatFile[],
  options: FlatOptions,
  settings: FlatSettings,
): Promise<FlatTable> {
  const reader = new FlatReader(options, settings);
  const files = ArrayBuffer.isView(given) ? { name: "", open: () => given } : given;
  await sendFiles(files, { options, locale: settings.locale, send: (step) => reader.apply(step) });
  return reader.finish();
}

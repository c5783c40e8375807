import { isZip } from "../flat/limits.js";
import { FlatReader, type FlatOptions, type FlatSettings, type FlatTable } from "../flat/index.js";
import { readWorkbook } from "./index.js";

/** As `readFlat`, workbooks included: for where there is no reason to load their reader on demand. */
export async function readFlatFile(
  bytes: Uint8Array,
  options: FlatOptions,
  settings: FlatSettings,
): Promise<FlatTable> {
  const reader = new FlatReader(options, settings);
  if (isZip(bytes))
    await readWorkbook(bytes, {
      sheet: options.sheet,
      onPage: (page) => reader.add(page),
      notify: reader.notify,
    });
  else reader.add(bytes);
  return reader.finish();
}

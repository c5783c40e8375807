// Finds the files in what a page gives as `data`: files from an input, or the files and folders of a drop.
import { badRequest } from "../../model/errors.js";
import type { FlatFile } from "../../source/flat/file-steps.js";
import { checkLimit } from "../../source/flat/limits.js";
import { isClutter } from "../../source/formats/archives.js";

export type FileItem = Blob | FileSystemEntry;

/** Not by `instanceof`, since a file may come from another frame. */
export const isBlob = (item: unknown): item is Blob =>
  typeof (item as Blob | null)?.arrayBuffer === "function";

function isEntry(item: unknown): item is FileSystemEntry {
  const entry = item as Partial<FileSystemFileEntry & FileSystemDirectoryEntry> | null;
  return typeof (entry?.file ?? entry?.createReader) === "function";
}

/** A copy of the list, since a browser empties a `FileList` or a drop soon after. Undefined if it is no list of files. */
export function fileItemsIn(data: unknown): FileItem[] | undefined {
  const kind = Object.prototype.toString.call(data);
  if (kind === "[object FileList]") return [...(data as FileList)];
  if (kind === "[object DataTransfer]")
    return [...(data as DataTransfer).items].flatMap(
      (item) => item.webkitGetAsEntry() ?? item.getAsFile() ?? [],
    );
  if (isEntry(data)) return [data];
  return Array.isArray(data) && (isBlob(data[0]) || isEntry(data[0])) ? [...data] : undefined;
}

const byName = new Intl.Collator("en", { numeric: true }).compare;

async function entriesIn(folder: FileSystemDirectoryEntry): Promise<FileSystemEntry[]> {
  const reader = folder.createReader();
  const entries: FileSystemEntry[] = [];
  // A browser gives a hundred at a time.
  for (;;) {
    const some = await new Promise<FileSystemEntry[]>((resolve, reject) =>
      reader.readEntries(resolve, reject),
    );
    if (some.length === 0) return entries.sort((a, b) => byName(a.name, b.name));
    entries.push(...some);
  }
}

/** Names that all start with the same folder say no less without it. */
export function withoutSharedFolder(files: FlatFile[]): FlatFile[] {
  let folder = files[0]?.name.replace(/[^/]*$/, "") ?? "";
  while (folder && !files.every(({ name }) => name.startsWith(folder)))
    folder = folder.replace(/[^/]*\/$/, "");
  return files.map((file) => ({ ...file, name: file.name.slice(folder.length) }));
}

/** A list keeps its order. A folder's files are put in the order of their names, since a browser gives them in none. */
export async function listFiles(items: FileItem[], pause: () => Promise<void>): Promise<FlatFile[]> {
  const files: FlatFile[] = [];
  const add = async (item: FileItem, place: number): Promise<void> => {
    checkLimit("files", files.length);
    if (isBlob(item)) {
      const { webkitRelativePath, name } = item as File;
      files.push({ name: webkitRelativePath || name || `File ${place + 1}`, open: () => item });
    } else if (!isEntry(item))
      throw badRequest(`data is a list of files, but its item ${place + 1} is no file.`, "data");
    else if (item.isFile) {
      const open = (): Promise<File> =>
        new Promise((resolve, reject) => (item as FileSystemFileEntry).file(resolve, reject));
      files.push({ name: item.fullPath.slice(1), open });
    } else if (!item.name.startsWith(".")) {
      await pause();
      for (const entry of await entriesIn(item as FileSystemDirectoryEntry)) await add(entry, place);
    }
  };
  for (const [place, item] of items.entries()) await add(item, place);
  if ((items[0] as File | undefined)?.webkitRelativePath) files.sort((a, b) => byName(a.name, b.name));
  return withoutSharedFolder(files.filter(({ name }) => !isClutter(name)));
}

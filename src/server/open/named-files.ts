import { realpathSync, statSync } from "node:fs";
import { basename, dirname, resolve, sep } from "node:path";
import { badRequest } from "../../model/errors.js";
import { checkLimit } from "../../source/flat/limits.js";
import { listFiles } from "../import/list-files.js";

export interface NamedFiles {
  /** What the user called them: a file's or folder's name, or several. */
  title: string;
  /** The real path of each, by its name below the folder that they share. Null for one that cannot be reached. */
  paths: Map<string, string | null>;
  /** False for one file that was named by itself. */
  isList: boolean;
  /** Links in the folders that lead out of them. Nobody named what they lead to, so it is left out. */
  strayLinks: string[];
}

const MOST_IN_TITLE = 2;

const isWithin = (path: string, root: string): boolean =>
  path === root || path.startsWith(root.endsWith(sep) ? root : root + sep);

function realPathOf(path: string): string | null {
  try {
    return realpathSync.native(path);
  } catch {
    return null;
  }
}

function sharedFolder(paths: string[]): string {
  let folder = dirname(paths[0]);
  while (folder !== dirname(folder) && !paths.every((path) => isWithin(path, folder)))
    folder = dirname(folder);
  return folder;
}

/** The files at some paths and in their folders, as they are now. Throws if there are none. */
export function namedFiles(given: string[]): NamedFiles {
  const { files, isList } = listFiles(given);
  for (const path of given) {
    const stats = statSync(path);
    if (!stats.isFile() && !stats.isDirectory())
      throw badRequest(`${path} is a pipe or a device. Save its contents to a file, and open that.`);
    if (!isList) checkLimit("bytes", stats.size);
  }
  const roots = new Set(given.map((path) => realpathSync.native(path)));
  const isNamed = (real: string): boolean =>
    roots.has(real) || (real !== dirname(real) && isNamed(dirname(real)));
  const found = files.map(({ name }) => ({ path: resolve(name), real: realPathOf(name) }));
  const kept = found.filter(({ real }) => !real || isNamed(real));
  if (kept.length === 0)
    throw badRequest(
      `${given.join(", ")} holds only links to files elsewhere. Name those files or their folder.`,
    );
  const folder = sharedFolder(kept.map(({ path }) => path));
  const nameOf = (path: string): string =>
    path
      .slice(isWithin(path, folder) ? folder.length : 0)
      .split(sep)
      .filter(Boolean)
      .join("/");
  const names = given.map((path) => basename(resolve(path)));
  return {
    title: names.slice(0, MOST_IN_TITLE).join(", ") + (names.length > MOST_IN_TITLE ? ", …" : ""),
    paths: new Map(kept.map(({ path, real }) => [nameOf(path), real])),
    isList,
    strayLinks: found.filter(({ real }) => real && !isNamed(real)).map(({ path }) => path),
  };
}

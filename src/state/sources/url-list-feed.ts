import type { Http } from "../../source/http/client.js";
import type { FlatFeed } from "./flat-feeds.js";
import { withoutSharedFolder } from "./flat-files.js";
import { FLAT_REQUEST } from "./url-feed.js";

function nameOf({ pathname }: URL): string {
  try {
    return decodeURIComponent(pathname.slice(1));
  } catch {
    return pathname.slice(1);
  }
}

/** @internal Each URL is one file. They are all read again if any has changed. */
export function urlListFeed(http: Http, urls: URL[]): FlatFeed {
  let etags = new Map<URL, string | undefined>();
  const isUnchanged = async (url: URL): Promise<boolean> => {
    const etag = etags.get(url);
    return (
      !!etag && (await http.request(url, { etag, ...FLAT_REQUEST }).catch(() => null))?.unchanged === true
    );
  };
  return async (_, __, { addFiles }) => {
    if ((await Promise.all(urls.map(isUnchanged))).every(Boolean)) return;
    const found = new Map<URL, string | undefined>();
    const open = async (url: URL): Promise<Uint8Array> => {
      const { bytes, etag } = await http.request(url, FLAT_REQUEST);
      found.set(url, etag);
      return new Uint8Array(bytes);
    };
    await addFiles(withoutSharedFolder(urls.map((url) => ({ name: nameOf(url), open: () => open(url) }))));
    return () => (etags = found);
  };
}

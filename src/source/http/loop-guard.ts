import { MeasuresError } from "../../model/errors.js";
import { MAX_EMPTY_PAGES, MAX_PAGES, overLimit } from "../limits.js";

/** How far back a repeated page is noticed. */
const REMEMBERED_PAGES = 100;

/** Refuses paging that would not end. `name` is how messages name the resource. */
export class LoopGuard {
  private readonly urls = new Set<string>();
  private readonly fingerprints: string[] = [];
  private emptyPages = 0;

  /** Call this before asking for a page. */
  visit(url: URL, name: string): void {
    const address = url.href.split("#")[0];
    if (this.urls.has(address)) throw loop(name, "a next link leads back to a page that was read already");
    this.urls.add(address);
    if (this.urls.size > MAX_PAGES) throw overLimit(name, MAX_PAGES, "pages", "Serve larger pages.");
  }

  /** Call this after reading a page, since a server may repeat its rows under new URLs. Null is an empty page. */
  check(fingerprint: string | null, name: string): void {
    this.emptyPages = fingerprint === null ? this.emptyPages + 1 : 0;
    if (this.emptyPages > MAX_EMPTY_PAGES) throw loop(name, `${MAX_EMPTY_PAGES} pages in a row were empty`);
    if (fingerprint === null) return;
    if (this.fingerprints.includes(fingerprint))
      throw loop(name, "a page repeats the rows of an earlier one");
    this.fingerprints.push(fingerprint);
    if (this.fingerprints.length > REMEMBERED_PAGES) this.fingerprints.shift();
  }
}

function loop(name: string, cause: string): MeasuresError {
  const message = `The pages of ${name} loop: ${cause}. Check the server's paging, and the URL's parameters.`;
  return new MeasuresError("BAD_DATA", message, name);
}

import { badData, checkLimit } from "../../source/flat/limits.js";
import type { Http } from "../../source/http/client.js";
import { hintsInBody, hintsInHeaders, isEmptyEnvelope, rowRange } from "../../source/http/paging-hints.js";
import { PageWalk, shortfall, type PagingPlan, type ReadPage } from "../../source/http/paging.js";
import { hasEtag, revalidate, type Validator } from "../../source/http/validators.js";
import type { FlatFeed } from "./flat-feeds.js";

export const FLAT_REQUEST = {
  accept: "application/json, text/csv;q=0.9, */*;q=0.8",
  onBytes: (size: number): void => checkLimit("bytes", size),
};

/** A URL has its braces encoded in the path, and not in the query. */
const PLACEHOLDER = /(?:\{|%7B)(offset|page)(?:\}|%7D)/g;
/** An envelope without rows is never larger, and this much is quick to parse on the page's thread. */
const EMPTY_ENVELOPE_BYTES = 20_000;

/** Undefined unless the reply is an envelope that has left out its rows, which the table's reader would refuse. */
function asEmptyPage(bytes: ArrayBuffer): ReadPage | undefined {
  if (bytes.byteLength > EMPTY_ENVELOPE_BYTES) return undefined;
  try {
    const json: unknown = JSON.parse(new TextDecoder().decode(bytes));
    return isEmptyEnvelope(json) ? { ...hintsInBody(json), rows: 0, fingerprint: null } : undefined;
  } catch {
    return undefined;
  }
}

/** The lines of delimited text. The table's reader holds lines back until it knows the layout, so it cannot count them. */
function linesOf(text: string): string[] {
  const withoutQuotedBreaks = text.replace(/"[^"]*"/g, (quoted) => quoted.replace(/[\r\n]/g, " "));
  return withoutQuotedBreaks.split(/[\r\n]+/).filter((line) => line.trim());
}

/** @internal The table at one URL, with all its pages. */
export function urlFeed(http: Http): FlatFeed {
  const template = http.home.href;
  const used = [...template.matchAll(PLACEHOLDER)].map(([, name]) => name);
  const placeholder = (["page", "offset"] as const).find((name) => used.includes(name));
  const urlAt: PagingPlan["urlAt"] = (position) =>
    new URL(template.replace(PLACEHOLDER, (_, name: "offset" | "page") => String(position[name])));
  let known: Validator[] | undefined;
  return async (add, notify) => {
    const check = known && (await revalidate(http, known, FLAT_REQUEST));
    if (check?.isUnchanged) return;
    let heading: string | undefined;
    let isUncounted = false;
    const read: PagingPlan["read"] = async ({ bytes, headers, name }, { isFirst }) => {
      const empty = asEmptyPage(bytes);
      if (empty && isFirst) await add("[]", true);
      if (empty) return empty;
      const isJson = /^\s*[[{]/.test(new TextDecoder().decode(bytes.slice(0, 100)));
      const needsCount = placeholder ?? rowRange(headers) ?? hintsInHeaders(headers).total;
      const lines = isJson || needsCount === undefined ? undefined : linesOf(new TextDecoder().decode(bytes));
      if (isFirst) heading = lines?.[0];
      const rows = lines?.filter((line) => line !== heading).length;
      if (rows === 0 && !isFirst) return { rows, fingerprint: null };
      // Had the first line been a row, every offset would be one short.
      if (lines && placeholder === "offset" && lines[0] !== heading)
        throw badData(
          `Each page of ${name} must start with the same headings, for {offset} to count its rows.`,
        );
      const page = await add(bytes, isFirst);
      // A workbook or an archive has no fingerprint and no lines. Text that only starts like JSON has no rows.
      const hasContent = page.fingerprint !== null;
      isUncounted = isJson ? hasContent && page.rows === 0 : rows === undefined || !hasContent;
      return isUncounted ? page : { ...page, rows: rows ?? page.rows };
    };
    const pages = await new PageWalk(http, { placeholder, urlAt, request: FLAT_REQUEST, read }).run(
      check?.first,
    );
    const missing = isUncounted
      ? undefined
      : shortfall(pages, "If it is paged, put {offset} or {page} in src.");
    if (missing) notify(missing.message);
    if (isUncounted && placeholder)
      notify(
        `Only the first page of ${pages.name} was read, since {${placeholder}} needs replies in JSON or CSV.`,
      );
    const { validators } = pages;
    return () =>
      (known = !missing && validators.length && validators.every(hasEtag) ? validators : undefined);
  };
}

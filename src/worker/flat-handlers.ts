import { Plant } from "../engine/plant.js";
import { FlatReader, type FlatOptions, type FlatStep, type FlatTable } from "../source/flat/index.js";
import type { ReadPage } from "../source/http/paging.js";
import { pagingInBody } from "../source/protocol/json-page.js";
import type { RequestContext, Session } from "./session.js";

export type FlatPage = ReadPage;

/** The table that is being read. The engine keeps the old one until the new one is whole. */
const readers = new WeakMap<Session, FlatReader>();

export const flatHandlers = {
  "flat.start"({ session, plant }: RequestContext, options: FlatOptions): void {
    readers.set(session, new FlatReader(options, plant.settings));
  },

  "flat.page"({ session }: RequestContext, page: ArrayBuffer | string): FlatPage {
    const { envelope, ...summary } = readers
      .get(session)!
      .add(page instanceof ArrayBuffer ? new Uint8Array(page) : page);
    return { ...summary, ...pagingInBody(envelope, "src") };
  },

  "flat.steps"({ session }: RequestContext, steps: FlatStep[]): void {
    const reader = readers.get(session);
    try {
      for (const step of steps) reader?.apply(step);
    } catch (error) {
      // Steps that were sent before the page heard of this have nothing to go into.
      readers.delete(session);
      throw error;
    }
  },

  "flat.finish"({ session }: RequestContext): Omit<FlatTable, "tables"> {
    const reader = readers.get(session)!;
    readers.delete(session);
    const { tables, ...summary } = reader.finish();
    session.setSource(new Plant(summary.catalog, session.plant.settings));
    for (const { resource, table } of tables) session.plant.setTable(resource, table);
    return summary;
  },
};

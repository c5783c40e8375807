import { isRecord } from "../../model/plain.js";
import { boundedWidth } from "../../ui/table/widths.js";

/** What a grid keeps in the saved view. Columns are named by `keyId`. */
export interface Layout {
  widths: Record<string, number>;
  pinned: string[];
  /** What each column shows for groups and for all rows. */
  summaries: Record<string, string>;
  /** Which groups are collapsed. It applies only while the rows are grouped as `by` says. */
  collapsed: { by: string; all: boolean; except: string[] };
}

const recordOf = (value: unknown): Record<string, unknown> => (isRecord(value) ? value : {});
const textsOf = (value: unknown): string[] => (Array.isArray(value) ? value.map(String) : []);

/** A saved view comes from outside, so what has the wrong shape is left out. */
export function readLayout(saved: unknown, grouping: string): Layout {
  const { widths, pinned, summaries, collapsed } = recordOf(saved);
  const { by, all, except } = recordOf(collapsed);
  const isWidth = ([, width]: [string, unknown]): boolean =>
    typeof width === "number" && width === boundedWidth(width);
  return {
    widths: Object.fromEntries(Object.entries(recordOf(widths)).filter(isWidth)) as Layout["widths"],
    pinned: textsOf(pinned),
    summaries: recordOf(summaries) as Layout["summaries"],
    collapsed: {
      by: grouping,
      all: by === grouping && all === true,
      except: by === grouping ? textsOf(except) : [],
    },
  };
}

/** The list with the item, or without it if it was there. */
export function toggled(list: string[], item: string): string[] {
  return list.includes(item) ? list.filter((other) => other !== item) : [...list, item];
}

import { keyId, type MeasureKey } from "../../model/measure-key.js";
import type { MemberCells } from "../../model/value-test.js";
import { areOwnLists, type Lists } from "../lists.js";
import type { Plant } from "../plant.js";
import { KeyReader } from "./key-reader.js";

/** A key aggregated for every member of every row. The arrays run parallel to `members.items`, and are read only. */
export interface Cells extends MemberCells {
  members: Lists;
}

/** For work on whole columns. A window of rows needs only a `KeyReader`. */
export function cellsOf(plant: Plant, componentId: string, key: MeasureKey): Cells {
  return plant.recent(["cells", componentId, keyId(key)], () => {
    const reader = new KeyReader(plant, componentId, key);
    const { field, kind, members, dictionary } = reader;
    const { offsets, items } = members;
    const failedEarlier = new Uint8Array(items.length);
    if (reader.picksRecord && areOwnLists(members) && areOwnLists(reader.records.byUnit)) {
      const { values, verdicts = new Int8Array(items.length).fill(-1) } = reader.records;
      return { field, kind, members, values, dictionary, verdicts, failedEarlier };
    }
    const values = new Float64Array(items.length);
    const verdicts = new Int8Array(items.length);
    for (let row = 0; row < offsets.length - 1; row++) {
      for (let slot = offsets[row]; slot < offsets[row + 1]; slot++) {
        reader.read(row, slot);
        values[slot] = reader.value;
        verdicts[slot] = reader.verdict;
        failedEarlier[slot] = Number(reader.failedEarlier);
      }
    }
    return { field, kind, members, values, dictionary, verdicts, failedEarlier };
  });
}

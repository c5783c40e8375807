// Which records a request of the seam takes, and in which groups, whatever is then computed from them.
import type { Field } from "../../model/field.js";
import { keyResources } from "../../model/keys.js";
import { recordScope, type Scope } from "../../model/scope.js";
import type { Plant } from "../plant.js";
import { relatedMask, scopeResources } from "../scope.js";
import { groupRecords, slicingResources, type Grouped } from "./join.js";
import { keepMasked } from "./keep-rows.js";
import type { AggregateRequest } from "./seam.js";

function groupAmong(plant: Plant, base: Field, rows: Int32Array, request: AggregateRequest): Grouped {
  const { attributes, combinations } = request.among!;
  const all = groupRecords(plant, base, rows, { ...request, attributes });
  const wanted = new Set(combinations.map((keys) => JSON.stringify(keys)));
  const isWanted = new Uint8Array(all.count).map((_, id) =>
    Number(wanted.has(JSON.stringify(all.elements.map(({ keys, codes }) => keys[codes[id]])))),
  );
  const kept = all.rows
    .filter((_, pair) => isWanted[all.ids[pair]])
    .filter((row, index, list) => row !== list[index - 1]);
  return { rows: kept, ids: new Int32Array(kept.length), count: Math.sign(kept.length), elements: [] };
}

export function groupInScope(
  plant: Plant,
  base: Field,
  all: Int32Array,
  request: AggregateRequest,
  scope: Scope | undefined,
): Grouped {
  const mask = scope && relatedMask(plant, recordScope(scope), base);
  return (request.among ? groupAmong : groupRecords)(
    plant,
    base,
    mask ? keepMasked(all, mask) : all,
    request,
  );
}

export function requireSources(plant: Plant, requests: AggregateRequest[], scope: Scope | undefined): void {
  plant.require([
    ...(scope ? scopeResources(plant, scope) : []),
    ...requests.flatMap((request) => {
      const { field, key } = request.source;
      return [
        ...slicingResources(plant, field, request),
        ...(key ? keyResources(plant.fields, field.component.id, key) : []),
      ];
    }),
  ]);
}

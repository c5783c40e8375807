import type { Measure } from "./definition.js";

/** FNV-1a over JSON whose properties are put in order, so that equal values hash alike however they were built. */
function hash(value: unknown): string {
  const text = JSON.stringify(value, (_, member) =>
    member?.constructor === Object ? Object.fromEntries(Object.entries(member).sort()) : member,
  );
  let state = 0x811c9dc5;
  for (let index = 0; index < text.length; index++)
    state = Math.imul(state ^ text.charCodeAt(index), 0x1000193);
  return (state >>> 0).toString(36);
}

/** The same for equal measures on every run, and readable for plain ones: `m_max-rpm_avg`. */
export function defaultMeasureId(measure: Omit<Measure["measure"], "localIdentifier">): string {
  const { definition, alias, title, format } = measure;
  const simple = "measureDefinition" in definition ? definition.measureDefinition : undefined;
  const name = simple && "identifier" in simple.item ? simple.item.identifier : undefined;
  const isPlain = name && !(alias || title || format || simple?.filters?.length);
  const details = isPlain ? undefined : hash([definition, alias, title, format]);
  return ["m", name, simple?.aggregation, simple?.computeRatio && "ratio", details].filter(Boolean).join("_");
}

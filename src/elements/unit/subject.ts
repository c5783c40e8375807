import type { UnitRef } from "../../model/cell.js";
import { MeasuresError } from "../../model/errors.js";
import type { FieldIndex } from "../../model/field-index.js";
import { inAttribute } from "../../state/selection.js";
import type { MeasuresStore } from "../../state/store.js";

/** A unit, or a serial number to find. */
export type Subject = UnitRef | { identifier: string; componentId: string; within: "component" | "all" };

/** From the attributes `identifier` and `component-id`. */
export function serialSubject(
  store: MeasuresStore,
  fields: FieldIndex,
  identifier: string,
  component: string | undefined,
): Subject {
  try {
    const componentId = fields.component(component || store.state.componentId).id;
    return { identifier, componentId, within: component ? "component" : "all" };
  } catch (error) {
    throw inAttribute("component-id", error);
  }
}

/** The unit, and then any others that have its serial number. Throws if there is none. */
export async function findUnits(
  store: MeasuresStore,
  subject: Subject,
  signal: AbortSignal,
): Promise<UnitRef[]> {
  const units = "id" in subject ? [subject] : await store.query("history.find", subject, { signal });
  if (units.length) return units;
  const message = `identifier: no unit has the serial number "${subject.identifier}".`;
  throw new MeasuresError("NOT_FOUND", message, "identifier");
}

import type { MeasuresError } from "../model/errors.js";
import type { FieldIndex } from "../model/field-index.js";
import { NO_OVERLAY, overlayFields, type OverlaidFields, type Overlay } from "../model/overlay.js";
import { readObject } from "../model/plain.js";
import { inAttribute } from "./selection.js";
import type { Choices } from "./state.js";

/** Reads `calculated` and `limits`, and lays them over the source's fields. What did not change keeps its identity. */
export class ChosenOverlay {
  private overlay = NO_OVERLAY;
  private overlaid: OverlaidFields | null = null;

  resolve(
    choices: Choices,
    source: FieldIndex | null,
  ): Overlay & { fields: FieldIndex | null; problems: MeasuresError[] } {
    const problems: MeasuresError[] = [];
    const read = <Name extends keyof Overlay>(name: Name): Overlay[Name] => {
      let given: object = {};
      try {
        given = readObject<object>(choices[name], name) ?? given;
      } catch (error) {
        problems.push(inAttribute(name, error));
      }
      const known = this.overlay[name];
      return JSON.stringify(given) === JSON.stringify(known) ? known : (given as Overlay[Name]);
    };
    const overlay = { calculated: read("calculated"), limits: read("limits") };
    const isSame = overlay.calculated === this.overlay.calculated && overlay.limits === this.overlay.limits;
    if (!isSame || source !== this.overlaid?.fields.source)
      this.overlaid = source && overlayFields(source, overlay);
    this.overlay = overlay;
    for (const layer of this.overlaid?.layers ?? [])
      problems.push(...layer.problems.map((problem) => inAttribute(layer.name, problem)));
    return { ...overlay, fields: this.overlaid?.fields ?? null, problems };
  }
}

import { lineageComponents } from "../../model/catalog.js";
import type { Drivers } from "../../model/drivers.js";
import type { Field } from "../../model/field.js";
import { isRecord } from "../../model/plain.js";
import { openedField } from "../../state/actions.js";
import type { MeasuresState } from "../../state/state.js";

/** What the user has picked, as it is kept in the view. */
export interface OutcomeChoice {
  outcome: string | undefined;
  attempt: Drivers["attempt"];
  /** The measure that was open then. Opening another one overrules the pick. */
  opened: string | undefined;
}

/**
 * The processes, then the measures that are known to pass or fail. Those nearest the rows come first. A measure that
 * was `picked` is among them too, since its values may have limits or verdicts that the catalog does not tell of.
 */
export function outcomesIn({ fields, componentId }: MeasuresState, picked: unknown): Field[][] {
  const { all, catalog } = fields!;
  const near = lineageComponents(catalog, componentId)
    .flatMap((id) => all.filter(({ component }) => component.id === id))
    .filter(({ process, reference }) => !process?.repeats && !catalog.absent_fields?.includes(reference));
  return [
    near.filter((field) => field.property === "result"),
    near.filter(
      ({ dataset, kind, reference }) =>
        dataset && (kind === "verdict" || reference === picked || (dataset.lsl ?? dataset.usl) !== undefined),
    ),
  ];
}

/** The user's pick, else the open measure if it can fail, else the first outcome. */
export function outcomeChoice(state: MeasuresState, layout: unknown): OutcomeChoice {
  const saved = isRecord(layout) ? layout : {};
  const opened = openedField(state)?.reference;
  const wanted = saved.opened === opened ? saved.outcome : undefined;
  const references = outcomesIn(state, wanted)
    .flat()
    .map(({ reference }) => reference);
  const offered = (reference: unknown): string | undefined => references.find((one) => one === reference);
  const attempt = saved.attempt === "LATEST" ? "LATEST" : "FIRST";
  return { outcome: offered(wanted) ?? offered(opened) ?? references[0], attempt, opened };
}

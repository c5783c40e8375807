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

/** The processes, then the measures that are known to pass or fail. Those nearest the rows come first. */
export function outcomesIn({ fields, componentId }: MeasuresState): Field[][] {
  const { all, catalog } = fields!;
  const near = lineageComponents(catalog, componentId)
    .flatMap((id) => all.filter(({ component }) => component.id === id))
    .filter(({ process, reference }) => !process?.repeats && !catalog.absent_fields?.includes(reference));
  return [
    near.filter((field) => field.property === "result"),
    near.filter(
      ({ dataset, kind }) => dataset && (kind === "verdict" || (dataset.lsl ?? dataset.usl) !== undefined),
    ),
  ];
}

/** The user's pick, else the open measure if it can fail, else the first outcome. */
export function outcomeChoice(state: MeasuresState, layout: unknown): OutcomeChoice {
  const saved = isRecord(layout) ? layout : {};
  const opened = openedField(state)?.reference;
  const references = outcomesIn(state)
    .flat()
    .map(({ reference }) => reference);
  const offered = (wanted: unknown): string | undefined => references.find((one) => one === wanted);
  const picked = saved.opened === opened ? offered(saved.outcome) : undefined;
  const attempt = saved.attempt === "LATEST" ? "LATEST" : "FIRST";
  return { outcome: picked ?? offered(opened) ?? references[0], attempt, opened };
}

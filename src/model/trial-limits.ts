// The overlay's layer of trial limits, as a catalog. `engine/trial` makes its tables, and `server/query/trial.ts` its SQL.
import type { Catalog, Dataset, Process } from "./catalog.js";
import { badRequest, toMeasuresError, type MeasuresError } from "./errors.js";
import type { FieldIndex } from "./field-index.js";
import { isQuantity, type Field } from "./field.js";
import { checkOptionNames } from "./option-names.js";
import type { Overlay, TrialLimits } from "./overlay.js";
import type { Resource } from "./tables.js";

export const SIDES = ["lsl", "usl"] as const;
export type Side = (typeof SIDES)[number];

export const takesLimits = ({ dataset, kind }: Field): boolean => dataset !== undefined && isQuantity(kind);

/** The datasets of a process that have trial limits. */
export const triedDatasets = ({ datasets }: Catalog, processId: string): Dataset[] =>
  datasets.filter(({ trial, process_id }) => trial && process_id === processId);

/** A measure that several processes record is a dataset of all their values. Its parts are its datasets in each process. */
export function isPartOf(part: Field, { dataset: whole, process, component }: Field): boolean {
  if (!whole || !process?.repeats || part.component !== component) return false;
  return [part.process?.id, component.id].some((prefix) => part.dataset?.id === `${prefix}.${whole.id}`);
}

export const partsOf = ({ all }: FieldIndex, whole: Field): Field[] =>
  whole.process?.repeats ? all.filter((part) => isPartOf(part, whole)) : [];

/** A field's dataset under trial limits. Throws if they cannot hold. */
export function triedDataset(field: Field, given: TrialLimits): Dataset {
  const { reference } = field;
  if (!takesLimits(field))
    throw badRequest(`"${reference}" is no measure of numbers, so it takes no limits.`, reference);
  checkOptionNames(given, [...SIDES], `"${reference}"`);
  const tried = { ...field.dataset!, trial: {} as TrialLimits };
  for (const side of SIDES) {
    const limit = given[side];
    if (limit === undefined) continue;
    if (limit !== null && !Number.isFinite(limit))
      throw badRequest(
        `The ${side} of "${reference}" must be a number or null, not ${JSON.stringify(limit)}.`,
        reference,
      );
    tried.trial[side] = limit;
    if (limit === null) delete tried[side];
    else tried[side] = limit;
  }
  const { lsl = -Infinity, usl = Infinity } = tried;
  if (lsl > usl) throw badRequest(`The lsl of "${reference}", ${lsl}, is above its usl, ${usl}.`, reference);
  return tried;
}

function triedById(
  below: FieldIndex,
  limits: Overlay["limits"],
  report: (problem: MeasuresError) => void,
): Map<string, Dataset> {
  const [named, inherited]: Dataset[][] = [[], []];
  for (const [reference, given] of Object.entries(limits)) {
    try {
      const field = below.get(reference);
      const tried = triedDataset(field, given);
      if (Object.keys(tried.trial!).length === 0) continue;
      inherited.push(...partsOf(below, field).map((part) => triedDataset(part, given)));
      named.push(tried);
    } catch (error) {
      report(toMeasuresError(error));
    }
  }
  return new Map([...inherited, ...named].map((dataset) => [dataset.id, dataset]));
}

export function withTrialLimits(
  below: FieldIndex,
  { limits }: Pick<Overlay, "limits">,
  report: (problem: MeasuresError) => void,
): Catalog {
  const { catalog } = below;
  const tried = triedById(below, limits, report);
  const inputsOf = (resource: Resource): Resource[] => below.inputsOf(resource) ?? [resource];
  const ownInputs = ({ id }: Process): Resource[] => [
    ...inputsOf({ kind: "entries", id }),
    ...[...tried.values()].flatMap((dataset) =>
      dataset.process_id === id ? inputsOf({ kind: "values", id: dataset.id }) : [],
    ),
  ];
  const triedProcessIds = new Set([...tried.values()].map(({ process_id }) => process_id));
  const judged = catalog.processes.filter(
    ({ id, repeats, calculated }) => triedProcessIds.has(id) && !repeats && !calculated,
  );
  const judgedResults = new Set<string>();
  const processes = catalog.processes.map((process): Process => {
    const causes = judged.filter(
      (other) => other === process || (process.repeats && other.component_id === process.component_id),
    );
    if (causes.length === 0) return process;
    judgedResults.add(`${process.id}.result`);
    const inputs = [...new Set([process, ...causes])].flatMap(ownInputs);
    return {
      ...process,
      isJudgedAnew: true,
      inputs: [{ kind: "instances", id: process.component_id }, ...inputs],
    };
  });
  return {
    ...catalog,
    processes,
    datasets: catalog.datasets.map((dataset) => {
      const { id } = dataset;
      return tried.has(id) ? { ...tried.get(id)!, inputs: [...inputsOf({ kind: "values", id })] } : dataset;
    }),
    absent_fields: catalog.absent_fields?.filter((reference) => !judgedResults.has(reference)),
  };
}

/** The trial limits without those of one measure, by whichever of its names they were given. */
export function limitsWithout(
  fields: FieldIndex,
  limits: Overlay["limits"],
  field: Field,
): Overlay["limits"] {
  return Object.fromEntries(
    Object.entries(limits).filter(([reference]) => fields.find(reference)?.id !== field.id),
  );
}

/** The measures that were given trial limits, without those whose limits were refused. */
export function fieldsOnTrial(fields: FieldIndex, limits: Overlay["limits"]): Field[] {
  const named = Object.keys(limits).flatMap((reference) => fields.find(reference) ?? []);
  return [...new Set(named)].filter((field) => field.dataset?.trial);
}

/** The same field with the limits that it has by itself. */
export const untried = (fields: FieldIndex, field: Field): Field =>
  field.dataset?.trial ? fields.below!.get(field.reference) : field;

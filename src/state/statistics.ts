import { checkOptionNames } from "../model/option-names.js";
import { plainCopy } from "../model/plain.js";
import type { RequestParams, RequestResult } from "../worker/messages.js";
import type { MeasuresStore } from "./store.js";

const SERIES = "field subgroupSize subgroupBy lsl usl";

const OPTION_NAMES = {
  summary: `${SERIES} target confidence distribution`,
  control: `${SERIES} chart sampleSize baseline exclude limits rules stages last maxPoints`,
  histogram: `${SERIES} target confidence distribution bins`,
  box: "field by maxBoxes",
  compare: "field by attempts confidence",
  correlations: "fields attempts confidence",
  gauge: "field operator completeParts lsl usl confidence",
  pareto: "fields process",
  drivers: "outcome exclude alpha",
  containment: "identifier componentId filtered offset limit",
};

type Analysis = keyof typeof OPTION_NAMES;
type AnalysisOptions<Name extends Analysis> = Omit<
  RequestParams<`statistics.${Name}`>,
  "scope" | "baselineScope" | "selectedUnit"
>;
type AnalysisResult<Name extends Analysis> = Promise<RequestResult<`statistics.${Name}`>>;

/** Answers a script's call under the shared filters. */
export async function analyse<Name extends Analysis>(
  store: MeasuresStore,
  name: Name,
  options: AnalysisOptions<Name> | undefined,
): AnalysisResult<Name> {
  const given = plainCopy(options ?? {});
  checkOptionNames(given, OPTION_NAMES[name].split(" "), "This method");
  await store.ready();
  const params = {
    ...given,
    scope: store.scope(),
    baselineScope: store.scope(false),
    selectedUnit: store.state.selectedUnit,
  };
  return store.query(`statistics.${name}`, params as RequestParams<`statistics.${Name}`>);
}

/** `analyse`, bound to one analysis and to whichever store there is when it is called. */
export function analyser<Name extends Analysis>(
  name: Name,
  store: () => MeasuresStore,
): (options?: AnalysisOptions<Name>) => AnalysisResult<Name> {
  return (options) => analyse(store(), name, options);
}

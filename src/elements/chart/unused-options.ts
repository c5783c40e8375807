import type { ChartAttributes } from "./attributes.js";
import { OPTION_NAMES } from "./edits.js";
import { kindOf, KINDS, typeOf } from "./kinds/index.js";
import { notesAmong } from "./kinds/kind.js";
import { attributeName, isSet } from "./options.js";

/** More names than this can only come from a link that was tampered with. */
const MAX_NAMES = 12;

const listed = (names: string[]): string => names.slice(0, MAX_NAMES).map(attributeName).sort().join(", ");

/** Names the attributes that the chart's own type does not read, and the view's edits that could not be used. */
export function optionsNotice(chart: ChartAttributes, unusable: string[]): string {
  const { t } = chart;
  const type = typeOf(chart);
  const { options } = KINDS[kindOf(chart, type)];
  const unused = OPTION_NAMES.filter((name) => !options[name] && isSet(chart[name]));
  return notesAmong(
    unused.length && t("This {type} chart does not use: {names}.", { type, names: listed(unused) }),
    unusable.length &&
      t("These saved choices do not fit, and are left out: {names}.", { names: listed(unusable) }),
  ).join(" ");
}

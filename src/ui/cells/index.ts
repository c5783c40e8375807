export { selectUnit } from "./references.js";
export { cellStyles } from "./styles.js";
export { limitsLabel, valueLabel, VERDICT_NAMES, type Look, type Wording } from "./text.js";
export {
  renderBlank,
  renderMark,
  renderValue,
  renderVerdict,
  SHORT_REASONS,
  type ShownValue,
} from "./value.js";

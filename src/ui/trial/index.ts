export { limitsItem, openLimitsEditor } from "./editor.js";
export { trialLines } from "./wording.js";

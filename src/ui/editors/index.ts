export { keepsAll, openFieldFilterEditor } from "./field-filter-editor.js";
export { openFilterEditor } from "./filter-editor.js";
export { filterEntries } from "./filter-menu.js";
export { openKeyEditor } from "./key-editor.js";
export { addAgainItem, aggregationItem, selectKey } from "./key-menu.js";
export { SearchBox } from "./search-box.js";
export { openTimeOperatorDialog } from "./time-operator-dialog.js";

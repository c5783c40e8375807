export { openDialog } from "./dialog.js";
export { openMenu, type MenuEntry, type MenuItem } from "./menu.js";
export { openPopover, type Popup } from "./popup.js";
export { followDrag } from "./drag.js";
export { FieldTree, openFieldPicker } from "./field-tree.js";

export { openDialog } from "./dialog.js";
export { openMenu, type MenuEntry, type MenuItem } from "./menu.js";
export { openPopover, type Popup } from "./popup.js";

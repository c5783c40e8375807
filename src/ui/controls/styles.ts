import { css } from "lit";

export const popupStyles = css`
  .popup {
    max-width: calc(var(--_view-width) - 16px);
    max-height: calc(var(--_view-height) - 16px);
    padding: 0;
    overflow: auto;
    overscroll-behavior: contain;
    color: var(--_text);
    background: var(--_background);
    border: 1px solid var(--_border);
    border-radius: var(--_radius);
    outline: none;
    box-shadow: var(--_shadow);
  }
  .popup[popover] {
    position: fixed;
    inset: auto;
    z-index: 2147483647;
    width: max-content;
    margin: 0;
  }
  dialog.popup::backdrop {
    background: #0b101866;
  }
  .popup-title {
    display: flex;
    align-items: center;
    justify-content: space-between;
    gap: 12px;
    padding: 12px 10px 0 16px;
  }
  .popup-title h2 {
    margin: 0;
    font-size: 1.08em;
    font-weight: 600;
    overflow-wrap: anywhere;
  }
  .popup-body {
    padding: 12px 16px 16px;
  }
  .popup.menu {
    min-width: 176px;
    padding: 4px;
  }
  .menu hr {
    margin: 4px -4px;
    border: 0;
    border-top: 1px solid var(--_line);
  }
  .menu-item {
    display: flex;
    align-items: center;
    gap: 8px;
    min-height: 28px;
    padding: 0 8px;
    border-radius: calc(var(--_radius) / 2);
    cursor: pointer;
    user-select: none;
  }
  .menu-item:is(:hover, :focus-visible, [aria-expanded="true"]) {
    background: var(--_hover);
  }
  .menu-item[aria-disabled] {
    color: var(--_muted);
    opacity: 0.7;
    cursor: default;
  }
  .menu-item .icon {
    color: var(--_muted);
  }
  .menu-item[aria-checked="true"] > .icon {
    color: var(--_accent);
  }
  .menu-label {
    flex: 1;
    padding-right: 8px;
    overflow-wrap: anywhere;
  }
  .menu-arrow {
    margin-right: -8px;
    padding: 4px 6px;
  }
  @media (forced-colors: active) {
    .menu-item:is(:hover, [aria-expanded="true"]) {
      outline: 1px solid Highlight;
    }
  }
  @media (pointer: coarse) {
    .menu-item {
      min-height: 40px;
    }
  }
`;

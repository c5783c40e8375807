import { css } from "lit";

export const styles = css`
  :host {
    height: 100%;
    container-type: inline-size;
  }
  .frame {
    display: grid;
    grid-template: minmax(0, 1fr) / minmax(0, 1fr);
    height: 100%;
    overflow: hidden;
  }
  .frame.natural:not(.editable) {
    height: auto;
  }
  .body {
    display: flex;
    flex-direction: column;
    min-height: 0;
  }
  .body > .state {
    flex: 1;
    min-height: 120px;
  }
  .body > [role="status"].note {
    margin: 0;
    padding: 6px 10px;
    color: var(--_warning);
    background: var(--_warning-soft);
  }
  [aria-busy="true"] .tabulator-table {
    opacity: 0.55;
    transition: opacity 0.1s 0.25s;
  }
  .tabulator-tableholder {
    display: flex;
    flex-direction: column;
  }
  .tabulator-tableholder > * {
    flex: none;
  }
  .foot {
    margin-top: auto;
  }
  .footer {
    display: flex;
    flex-wrap: wrap;
    align-items: center;
    gap: 8px;
    margin-top: auto;
    padding: 4px 6px 4px 10px;
    border-top: 1px solid var(--_border);
  }
  .footer > :first-child {
    margin-right: auto;
  }
  .sortable,
  .drillable {
    cursor: pointer;
  }
  .heading > .icon {
    color: var(--_accent);
  }
  .head .tabulator-cell.title {
    font-weight: 500;
    color: var(--_muted);
  }
  .head .corner {
    border-color: transparent;
    box-shadow: 0 1px var(--_surface);
  }
  .head .corner.last-frozen {
    box-shadow:
      0 1px var(--_surface),
      1px 0 var(--_line);
  }
  .heading > .button.menu {
    position: absolute;
    right: 7px;
    background: var(--_surface);
    opacity: 0;
  }
  .end .heading > .button.menu {
    right: auto;
    left: 2px;
  }
  .title .heading > .button.menu {
    position: static;
  }
  .tabulator-cell:hover .button.menu,
  :focus-visible .active .button.menu,
  .heading > .button.menu[aria-expanded="true"] {
    opacity: 1;
  }
  .tabulator-cell.repeated {
    box-shadow: 0 -1px var(--_background);
  }
  .summary > .tabulator-cell.repeated {
    background: var(--_background);
  }
  .repeated:not(.frozen) {
    position: relative;
  }
  .group-start {
    box-shadow: 0 -1px var(--_border);
  }
  .tabulator-table .total {
    background-color: color-mix(in srgb, var(--_text) 3%, transparent);
  }
  .drillable:hover {
    text-decoration: underline;
  }
  .tabulator-cell.drilled {
    color: var(--_accent);
    background-color: var(--_accent-soft);
    box-shadow: inset 0 0 0 1px var(--_accent);
  }

  .frame.editable {
    grid-template: auto minmax(0, 1fr) / 240px minmax(0, 1fr);
  }
  .fields {
    display: flex;
    flex-direction: column;
    grid-row: span 2;
    border-right: 1px solid var(--_border);
    contain: size;
  }
  .zones {
    position: relative;
    z-index: 1;
    display: grid;
    grid-template-columns: repeat(auto-fit, minmax(min(max(290px, 34%), 100%), 1fr));
    gap: 6px;
    padding: 8px;
    border-bottom: 1px solid var(--_border);
  }
  .zone {
    display: flex;
    align-items: baseline;
    gap: 6px;
    padding: 3px 3px 3px 9px;
    background: var(--_surface);
    border: 1px solid var(--_line);
    border-radius: calc(var(--_radius) * 0.75);
  }
  .zone.target {
    background: var(--_accent-soft);
    border-color: var(--_accent);
  }
  .zone-name {
    flex: none;
    min-width: 64px;
    font-weight: 600;
  }
  .chips {
    display: flex;
    flex-wrap: wrap;
    gap: 4px;
    min-width: 0;
  }
  .hint {
    line-height: 26px;
  }
  .chip {
    display: flex;
    align-items: center;
    gap: 4px;
    max-width: 100%;
    height: 26px;
    padding: 0 5px 0 8px;
    background: var(--_background);
    border: 1px solid var(--_border);
    border-radius: calc(var(--_radius) * 0.6);
    cursor: grab;
    touch-action: none;
  }
  .chip > .icon {
    color: var(--_muted);
  }
  .chip.displaced {
    box-shadow: -3px 0 var(--_accent);
  }
  .chip.ghost {
    position: absolute;
    padding-right: 8px;
    white-space: nowrap;
    box-shadow: var(--_shadow);
    pointer-events: none;
  }
  @container (max-width: 620px) {
    .frame.editable {
      grid-template: 180px auto minmax(300px, 1fr) / minmax(0, 1fr);
      overflow-y: auto;
    }
    .fields {
      grid-row: auto;
      border-right: 0;
      border-bottom: 1px solid var(--_border);
    }
  }
  @media (hover: none) {
    .heading > .button.menu {
      position: static;
      opacity: 1;
    }
    .chip {
      height: 34px;
    }
  }
  /* A sheet may begin in the middle of a group, so every row names it. */
  .sheets .repeated > .visually-hidden {
    all: unset;
    color: var(--_muted);
  }
  @media print {
    .fields,
    .zones,
    .footer > :not(:first-child) {
      display: none;
    }
  }
`;

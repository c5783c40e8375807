import { css } from "lit";
import { paperStyles } from "./paper-styles.js";

const screenStyles = css`
  .table {
    position: relative;
    display: flex;
    flex: 1 1 auto;
    flex-direction: column;
    min-width: 0;
    min-height: 0;
    isolation: isolate;
  }
  .table.natural {
    flex-grow: 0;
  }
  .tabulator-tableholder {
    flex: 1 1 auto;
    min-height: 0;
    overflow: auto;
    overflow-anchor: none;
    outline: none;
    /* The rows never size the table, or a parent without a height would grow to hold them all. */
    contain: strict;
    contain-intrinsic-height: 400px;
    scrollbar-color: color-mix(in srgb, var(--_muted) 45%, transparent) transparent;
    -webkit-user-select: none;
    user-select: none;
    print-color-adjust: exact;
  }
  .natural > .tabulator-tableholder {
    contain: inline-size paint;
    max-height: 2400px;
  }
  .head,
  .foot,
  .tabulator-table {
    min-width: 100%;
  }
  .tabulator-table {
    display: flow-root;
    overflow: clip;
  }
  .tabulator-table[aria-busy="true"] {
    opacity: 0.4;
    transition: opacity 0.2s 0.2s;
  }
  .head,
  .foot {
    position: sticky;
    z-index: 2;
  }
  .head {
    top: 0;
  }
  .foot {
    bottom: 0;
  }
  .foot:not(:empty) {
    box-shadow: 0 -1px var(--_border);
  }
  .tabulator-row {
    --_row: var(--_background);
    display: flex;
    background: var(--_row);
    border-bottom: 1px solid var(--_line);
  }
  /* Containing a row's layout too would unstick its frozen cells in Firefox. */
  .tabulator-table .tabulator-cell {
    contain: paint;
  }
  .head > *,
  .foot > *,
  .tabulator-row.summary {
    --_row: var(--_surface);
  }
  .head > :last-child {
    border-color: var(--_border);
  }
  @media (hover: hover) {
    .tabulator-table > :hover {
      --_row: var(--_hover);
    }
  }
  .tabulator-table > [aria-selected="true"] {
    --_row: var(--_accent-soft);
  }
  .tabulator-cell {
    flex: none;
    padding: 0 10px;
    overflow: clip;
    line-height: 29px;
    text-overflow: ellipsis;
    white-space: nowrap;
  }
  .tabulator-cell.end {
    text-align: right;
  }
  .tabulator-cell.strong {
    font-weight: 600;
  }
  .tabulator-cell.frozen {
    position: sticky;
    z-index: 1;
    background: var(--_row);
  }
  .last-frozen {
    box-shadow: 1px 0 var(--_line);
  }
  .scrolled .last-frozen {
    box-shadow:
      1px 0 var(--_border),
      4px 0 4px -1px #00000014;
  }
  .tabulator-cell[aria-selected] {
    background-image: linear-gradient(var(--_selection) 0 0);
  }
  .tabulator-tableholder:focus .tabulator-table .active,
  .tabulator-tableholder:focus-visible .active {
    outline: 2px solid var(--_accent);
    outline-offset: -2px;
  }
  .pending::after {
    content: "";
    display: inline-block;
    width: 60%;
    height: 8px;
    background: var(--_line);
    border-radius: 4px;
  }
  .head .tabulator-cell {
    display: flex;
    padding: 0;
    font-weight: 600;
    line-height: 1.3;
    border-right: 1px solid var(--_line);
  }
  .head .tabulator-cell:not(.frozen) {
    position: relative;
  }
  .heading {
    display: flex;
    flex: 1;
    align-items: center;
    gap: 4px;
    min-width: 0;
    padding: 0 9px 0 10px;
  }
  .end > .heading {
    justify-content: flex-end;
  }
  .heading.spanning {
    position: sticky;
    flex: 0 1 auto;
  }
  .resize {
    position: absolute;
    inset: 0 0 0 auto;
    width: 7px;
    cursor: col-resize;
    touch-action: none;
  }
  .resize:hover {
    border-right: 2px solid var(--_accent);
  }
  .drop-marker {
    position: absolute;
    inset-block: 0;
    z-index: 3;
    width: 2px;
    margin-left: -1px;
    background: var(--_accent);
  }
  .table-status {
    position: relative;
  }
  .table-status > span {
    position: absolute;
    bottom: 44px;
    left: 50%;
    padding: 5px 12px;
    forced-color-adjust: none;
    color: var(--_background);
    background: var(--_text);
    border-radius: var(--_radius);
    translate: -50%;
    pointer-events: none;
    animation: linger 3s;
  }
  @keyframes linger {
    to {
      visibility: visible;
    }
  }
  @media (pointer: coarse) {
    .resize {
      width: 14px;
    }
  }
  @media (forced-colors: active) {
    .tabulator-cell[aria-selected],
    .tabulator-table > [aria-selected="true"] {
      outline: 1px dashed Highlight;
      outline-offset: -2px;
    }
    .foot:not(:empty) {
      outline: 1px solid;
    }
    .drop-marker {
      forced-color-adjust: none;
    }
    .table-status > span {
      border: 1px solid;
    }
  }
`;

export const tableStyles = [screenStyles, paperStyles];

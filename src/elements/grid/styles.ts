import { css } from "lit";

export const styles = css`
  :host {
    display: flex;
    flex-direction: column;
  }
  /* A height given to the host, or by its flex or grid parent, wins over this one. */
  .frame {
    display: flex;
    flex: 1 1 auto;
    flex-direction: column;
    height: 480px;
    min-height: 0;
    overflow: clip;
    container-type: inline-size;
    contain-intrinsic-inline-size: 720px;
  }
  .frame.natural {
    flex-grow: 0;
    height: auto;
  }
  .state {
    flex: 1;
    height: auto;
    min-height: 96px;
  }
  .empty .table {
    flex: none;
    height: 60px;
  }
  .toolbar {
    display: flex;
    flex: none;
    flex-wrap: wrap;
    align-items: center;
    gap: 6px 8px;
    padding: 8px 10px;
    border-bottom: 1px solid var(--_border);
  }
  .search-box {
    flex: 1 1 80px;
    max-width: 240px;
  }
  .row-count {
    margin-left: auto;
    padding-right: 4px;
    white-space: nowrap;
  }
  .chip {
    display: inline-flex;
    align-items: center;
    gap: 6px;
    max-width: 100%;
    padding: 1px 2px 1px 9px;
    background: var(--_accent-soft);
    border-radius: calc(var(--_radius) * 0.75);
  }
  .chip > .icon {
    color: var(--_accent);
  }
  .export [role="alert"] {
    color: var(--_fail);
  }
  @container (width < 520px) {
    .roomy {
      display: none;
    }
  }
  .failure {
    display: flex;
    flex: none;
    align-items: center;
    gap: 8px;
    padding: 6px 10px;
    background: var(--_fail-soft);
    border-bottom: 1px solid var(--_border);
  }
  .failure > .icon,
  .note.failed {
    color: var(--_fail);
  }
  .failure > div {
    flex: 1;
    overflow-wrap: anywhere;
  }
  /* Shows only when an answer is slow, so that quick ones do not flicker. */
  .progress {
    z-index: 1;
    flex: none;
    height: 2px;
    margin-bottom: -2px;
    background: var(--_accent);
    scale: 0 1;
    transform-origin: left;
  }
  .progress.busy {
    scale: 0.95 1;
    transition: scale 6s cubic-bezier(0, 0.8, 0.2, 1) 0.25s;
  }

  .head .tabulator-cell {
    cursor: pointer;
  }
  .titles {
    flex: 1;
    min-width: 0;
  }
  /* The title of a wide column shows as soon as any of the column does. */
  .end .titles {
    position: sticky;
    right: 8px;
    flex: 0 1 auto;
    margin-left: auto;
  }
  .name,
  .sign {
    display: flex;
    align-items: center;
  }
  .name {
    gap: 3px;
  }
  .end .name {
    flex-direction: row-reverse;
  }
  .sign {
    flex: none;
    font-size: 0.8em;
    color: var(--_accent);
  }
  .note {
    font-size: 0.88em;
    font-weight: 400;
    color: var(--_muted);
  }
  .button.column-menu {
    position: absolute;
    top: 2px;
    right: 7px;
    min-width: 20px;
    min-height: 22px;
    padding: 0;
    opacity: 0;
  }
  .end .button.column-menu {
    inset: 2px auto auto 2px;
  }
  .name {
    margin-inline: 0 17px;
  }
  .end .name {
    margin-inline: 14px 0;
  }
  .head:hover .column-menu,
  :focus-visible .active .column-menu {
    opacity: 1;
  }
  @media (hover: none) {
    .button.column-menu {
      min-height: 38px;
      opacity: 1;
    }
  }

  .tabulator-table .tabulator-cell:not(.last-frozen) {
    padding-right: 9px;
    border-right: 1px solid var(--_line);
  }
  .serial {
    font-weight: 500;
  }
  .members,
  .group,
  .summary-cell {
    display: flex;
    align-items: center;
    gap: 8px;
    height: 29px;
  }
  .end .members,
  .end .members .value {
    justify-content: flex-end;
  }
  .members > .blank {
    padding-right: 2px;
  }
  .end .members > .blank {
    padding-right: 13px;
  }
  .unit {
    font-weight: 400;
    color: var(--_muted);
  }
  .retest {
    display: flex;
    color: var(--_muted);
  }
  .end .retest {
    order: -1;
  }
  .retest .icon {
    width: 11px;
    height: 11px;
    stroke-width: 2;
  }
  .retest.failed-earlier {
    color: var(--_warning);
  }
  .rest,
  .failures {
    display: inline-flex;
    flex: none;
    align-items: center;
    gap: 3px;
    font-size: 0.92em;
    color: var(--_muted);
  }
  .rest {
    justify-content: center;
    min-width: 52px;
    padding: 0 4px;
    line-height: 18px;
    background: var(--_line);
    border-radius: 9px;
  }
  .rest.failed {
    background: var(--_fail-soft);
  }
  .rest.failed,
  .failures {
    color: var(--_fail);
  }
  .group {
    gap: 4px;
    font-weight: 600;
    cursor: pointer;
  }
  .group > .icon,
  .count,
  .operator {
    color: var(--_muted);
  }
  .count {
    padding-left: 2px;
    font-weight: 400;
  }
  /* What does not fit wraps out of sight whole, so that no figure is cut. */
  .summary-cell {
    flex-wrap: wrap;
    overflow: hidden;
    cursor: pointer;
  }
  .end .summary-cell {
    flex-direction: row-reverse;
  }
  .figure {
    display: flex;
    gap: 5px;
    max-width: 100%;
    font-weight: 600;
  }
  .end .figure {
    padding-right: 13px;
  }
  .operator {
    flex-shrink: 999;
    overflow: hidden;
    font-size: 0.92em;
    font-weight: 400;
    text-overflow: ellipsis;
  }

  .opened-cell {
    min-width: 260px;
  }
  .opened-cell table {
    width: 100%;
    border-collapse: collapse;
    font: inherit;
  }
  .opened-cell :is(th, td) {
    height: 28px;
    padding: 0 8px;
    text-align: start;
    white-space: nowrap;
  }
  .opened-cell .end {
    text-align: end;
  }
  /* On a narrow screen the table scrolls, rather than break a value to make room. */
  .opened-cell .text {
    width: max-content;
    max-width: 320px;
    overflow-wrap: anywhere;
    white-space: normal;
  }
  .opened-cell thead th {
    font-size: 0.92em;
    font-weight: 500;
    color: var(--_muted);
  }
  .opened-cell tbody {
    border-top: 1px solid var(--_line);
  }
  .opened-cell tbody th,
  .aggregate {
    font-weight: 600;
  }
  .pager {
    display: flex;
    align-items: center;
    justify-content: flex-end;
    gap: 4px;
    color: var(--_muted);
  }
  .pager [aria-disabled="true"] {
    opacity: 0.4;
  }
  .sheets :is(.members, .group, .summary-cell) {
    flex-wrap: wrap;
    row-gap: 0;
    height: auto;
  }
  .sheets .value {
    flex-basis: auto !important;
  }
  .sheets .end .titles {
    position: static;
  }
  .sheets th .name {
    margin: 0;
  }
  @media print {
    .toolbar > :not(.chip, .row-count),
    .column-menu {
      display: none;
    }
  }
`;

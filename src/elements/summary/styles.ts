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
    height: 400px;
    min-height: 0;
    overflow: clip;
    container-type: inline-size;
    contain-intrinsic-inline-size: 720px;
  }
  .state {
    flex: 1;
    height: auto;
  }
  .toolbar,
  .footer {
    display: flex;
    flex: none;
    align-items: center;
    gap: 6px;
  }
  .toolbar {
    flex-wrap: wrap;
    padding: 6px 8px;
    border-bottom: 1px solid var(--_border);
  }
  .toolbar > .search {
    flex: 1 1 110px;
    max-width: 240px;
    margin-right: auto;
  }
  .toolbar > .select {
    max-width: 160px;
  }
  .toolbar > [aria-pressed="true"] {
    color: var(--_accent);
    background: var(--_accent-soft);
    border-color: var(--_accent-line);
  }
  .footer {
    justify-content: space-between;
    gap: 16px;
    padding: 3px 10px;
    font-size: 0.92em;
    border-top: 1px solid var(--_border);
  }
  .tally {
    flex: none;
    max-width: 70%;
  }
  [aria-busy="true"].outdated .tabulator-table {
    opacity: 0.55;
    transition: opacity 0.1s 0.25s;
  }
  .tabulator-row {
    cursor: pointer;
  }
  .heading > .icon,
  .shift {
    color: var(--_accent);
  }
  .shift:hover {
    text-decoration: underline;
  }
  .tabulator-cell.name {
    display: flex;
    justify-content: space-between;
    gap: 4px;
  }
  .bad,
  .export [role="alert"] {
    font-weight: 600;
    color: var(--_fail);
  }
  .doubt {
    color: var(--_warning);
  }
  .share {
    display: inline-block;
    min-width: 3.6em;
    font-size: 0.92em;
    line-height: 1;
  }
  .sparkline {
    width: 100%;
    height: 20px;
    vertical-align: middle;
    shape-rendering: crispEdges;
  }
  .inside {
    fill: color-mix(in srgb, var(--_accent) 65%, var(--_background));
  }
  .unjudged {
    fill: color-mix(in srgb, var(--_muted) 65%, var(--_background));
  }
  .outside {
    fill: var(--_fail);
  }
  .limits {
    stroke: var(--_fail);
    vector-effect: non-scaling-stroke;
  }
  @container (width < 640px) {
    .roomy {
      display: none;
    }
  }
  @media print {
    .frame {
      height: auto;
    }
    .toolbar {
      display: none;
    }
  }
`;

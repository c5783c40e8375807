import { css } from "lit";

export const styles = css`
  /* A percentage counts for nothing in a box without a height, and the frame's own height then decides. */
  :host {
    height: var(--measures-chart-height, min(360px, 100%));
    min-height: 0;
  }
  :host(:where(:only-child)) {
    height: var(--measures-chart-height, 100%);
  }
  .frame {
    position: relative;
    display: flex;
    flex-direction: column;
    gap: 4px;
    height: 360px;
    min-height: max(160px, 100%);
    max-height: 100%;
    padding: 8px 12px;
    overflow: auto;
  }
  .frame > .state {
    flex: 1;
    height: auto;
  }
  .header {
    display: flex;
    align-items: start;
    gap: 8px;
  }
  .titles {
    display: flex;
    flex: 1;
    flex-wrap: wrap;
    align-items: baseline;
    gap: 0 12px;
    min-width: 0;
  }
  .population {
    font-size: 0.88em;
  }
  .heading {
    padding-top: 2px;
    max-height: calc(2.8em + 2px);
    overflow: hidden;
    font-weight: 600;
    overflow-wrap: anywhere;
  }
  .tools {
    display: flex;
    align-items: center;
    gap: 2px;
    margin-inline-end: -6px;
  }
  :is(.tools, .figure-actions) .button[aria-pressed="true"] {
    color: var(--_accent);
    background: var(--_accent-soft);
  }
  .notice {
    margin: 0;
    font-size: 0.92em;
    color: var(--_warning);
  }
  .facts {
    display: flex;
    flex-wrap: wrap;
    gap: 0 14px;
    margin: -2px 0 0;
    line-height: 1.3;
    font-size: 0.92em;
  }
  .facts div {
    display: flex;
    gap: 5px;
  }
  .facts dd {
    font-weight: 500;
  }
  .facts .doubtful dd {
    color: var(--_warning);
    text-decoration: underline dotted;
    text-underline-offset: 2px;
  }
  .brief {
    display: flex;
    align-items: start;
    justify-content: space-between;
    margin: -2px -6px -4px 0;
  }
  .brief .facts {
    gap: 0 10px;
    margin: 4px 0;
  }
  .footer {
    display: flex;
    flex: none;
    flex-wrap: wrap;
    align-items: center;
    justify-content: space-between;
    gap: 0 14px;
  }
  .footer > .legend {
    flex: 1 1 50%;
  }
  /* Several warnings fit on one line if each offers its remedy only once it is opened. */
  .narrow .warnings:has(li + li) li:not(:has([open])) button {
    display: none;
  }
  .lead {
    margin: 0;
    font-weight: 500;
  }
  .figure-actions {
    display: flex;
    flex-wrap: wrap;
    gap: 4px 6px;
    font-size: 0.92em;
  }
  .figure-actions .button {
    min-height: 24px;
    padding-block: 0;
  }
  .results {
    display: flex;
    flex: 0 1 auto;
    flex-wrap: wrap;
    align-items: start;
    gap: 4px 24px;
    min-height: 48px;
    max-height: 40%;
    overflow: auto;
    font-size: 0.92em;
  }
  .results table {
    flex: 1 1 auto;
    width: auto;
  }
  .results caption {
    padding: 2px 8px;
    font-size: 1em;
    caption-side: top;
  }
  .results :is(th, td) {
    padding-block: 2px;
  }
  @media print {
    .results {
      flex: none;
      max-height: none;
    }
    .figure-actions,
    .tools {
      display: none;
    }
  }
`;

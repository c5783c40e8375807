import { css, unsafeCSS } from "lit";

export const styles = css`
  .frame {
    width: fit-content;
    min-width: min(100%, 320px);
    max-width: 100%;
    overflow: hidden;
  }
  .tools {
    display: flex;
    align-items: center;
    flex-wrap: wrap;
    justify-content: end;
    gap: 8px 16px;
    padding: 6px 8px;
    border-bottom: 1px solid var(--_border);
  }
  .preview {
    padding: 16px;
    overflow: auto;
    background: #fff;
  }
  @media print {
    .frame,
    .preview {
      padding: 0;
      overflow: visible;
      border: 0;
    }
  }
`;

/** For the host's document. */
export const a4Pages = css`
  @page {
    size: A4 portrait;
    margin: 12mm !important;
    @bottom-right {
      content: counter(page) " / " counter(pages);
      font: 8pt sans-serif;
    }
  }
`;

/** For the host's document. */
export const printedAlone = css`
  @media print {
    html {
      all: initial !important;
      background: #fff !important;
    }
    html::before,
    html::after,
    html > :not(.measures-paper),
    html > body:not(#measures-paper) {
      display: none !important;
    }
  }
`;

const THEMED = [
  "background",
  "surface",
  "border",
  "muted",
  "pass",
  "fail",
  "warning",
  "series-1",
  "series-2",
];

export const paperStyles = css`
  :host {
    all: initial !important;
    display: block !important;
    color-scheme: light !important;
    ${unsafeCSS(THEMED.map((name) => `--measures-${name}: initial !important;`).join(""))}
    --_text: #000;
    --_font-size: 11px;
  }
  @media screen {
    :host(.measures-paper) {
      position: fixed !important;
      visibility: hidden !important;
    }
  }
  article {
    width: 185mm;
    overflow-wrap: anywhere;
    print-color-adjust: exact;
  }
  .one-page {
    display: flex;
    flex-direction: column;
    min-height: 270mm;
  }
  h2,
  p,
  dl,
  figure {
    margin: 0;
  }
  article > * + * {
    margin-top: 0.7em;
  }
  h2 {
    padding-bottom: 0.3em;
    font-size: 1.6em;
    line-height: 1.25;
    border-bottom: 2px solid;
  }
  small,
  strong {
    display: block;
  }
  small {
    font-weight: 400;
  }
  strong {
    font-size: 1.8em;
  }
  dl {
    display: grid;
    grid-template-columns: auto 1fr;
    align-content: start;
    gap: 0 1em;
  }
  dd {
    text-align: start;
  }
  .row {
    display: flex;
    gap: 2em;
  }
  .row > * {
    flex: 1;
    min-width: 0;
  }
  .results {
    padding-block: 0.5em;
    border-block: 1px solid;
  }
  .results > * {
    flex: auto;
    font-weight: 600;
  }
  dt {
    font-weight: 400;
  }
  .box {
    padding: 0.4em 0.8em;
    border: 2px solid var(--_tone);
  }
  .pass {
    --_tone: var(--_pass);
  }
  .fail {
    --_tone: var(--_fail);
    background: var(--_fail-soft);
  }
  .warning {
    --_tone: var(--_warning);
    background: var(--_warning-soft);
  }
  .charts {
    flex: 1 0 auto;
  }
  figure {
    display: flex;
    flex-direction: column;
  }
  .plot {
    min-height: 52mm;
  }
  .signature {
    padding-top: 11mm;
    break-before: avoid;
    break-inside: avoid;
  }
  .signature p {
    border-top: 1px solid;
  }
  th,
  td {
    padding: 2px 6px;
    text-align: start;
    white-space: normal;
  }
  td {
    max-width: 14em;
    overflow-wrap: break-word;
  }
  thead th {
    position: static;
  }
  th[scope="col"] {
    white-space: nowrap;
  }
  td:nth-last-child(2) {
    max-width: none;
    white-space: nowrap;
  }
  tr {
    break-inside: avoid;
  }
  tbody th {
    padding-left: 2em;
  }
  tr:nth-last-child(-n + 2),
  .unit,
  .step {
    break-after: avoid;
  }
  .unit > *,
  .step > *,
  tr.fail > *,
  tr.warning > * {
    font-weight: 600;
  }
  .unit > *,
  .step > * {
    padding-left: 6px;
  }
  .unit > * {
    padding-top: 1em;
    font-size: 1.1em;
    border-color: #000;
  }
`;

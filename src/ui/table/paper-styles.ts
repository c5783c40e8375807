import { css } from "lit";

export const paperStyles = css`
  .paper:not(.measuring) {
    display: none;
  }
  .paper > p {
    margin: 0;
    padding: 6px 10px;
    font-weight: 600;
    color: var(--_warning);
  }
  .paper > p:empty,
  .paper :is(.button, .thumbnail) {
    display: none;
  }
  .sheets {
    max-width: 100vw;
    font-size: 11px;
    container-type: inline-size;
  }
  .sheets table {
    width: 100%;
    margin-bottom: 16px;
    /* Where the paper is narrower than expected, the text shrinks to fit. */
    font-size: min(1em, 11 * 100cqw / var(--_band-width, 1));
    border-collapse: collapse;
  }
  .sheets table:last-of-type {
    margin-bottom: 0;
  }
  .paper.measuring {
    height: 0;
    overflow: clip;
  }
  .measuring table {
    width: max-content;
  }
  .sheets tr {
    break-inside: avoid;
  }
  .sheets :is(th, td) {
    max-width: 32em;
    padding: 0.2em 0.7em;
    text-align: left;
    border: 1px solid var(--_line);
    /* Paper has no tooltips, so a long text is wrapped where the screen would cut it. */
    overflow-wrap: anywhere;
  }
  .sheets :is(.text, .clip) {
    white-space: normal;
  }
  .sheets th,
  .sheets .summary {
    background: var(--_surface);
  }
  .sheets th,
  .sheets .strong {
    font-weight: 600;
  }
  .sheets .heading {
    padding: 0;
  }
  .sheets .end {
    text-align: right;
  }
  @media print {
    :host {
      display: block !important;
      height: auto !important;
      max-height: none !important;
    }
    :host .frame,
    :host .frame > .body {
      display: block;
      height: auto;
      overflow: visible !important;
    }
    /* It stays in the layout, so that it keeps the focus. */
    .table {
      height: 0 !important;
      overflow: clip;
      opacity: 0;
    }
    .table-status {
      display: none;
    }
    .paper:not(.measuring) {
      display: block;
    }
  }
`;

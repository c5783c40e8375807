import { css } from "lit";

export const styles = css`
  :host {
    height: 480px;
  }
  .frame {
    display: flex;
    flex-direction: column;
    height: 100%;
    overflow: hidden;
    container-type: inline-size;
  }
  .header {
    padding: 8px 10px 8px 14px;
    background: var(--_surface);
    border-bottom: 1px solid var(--_border);
  }
  .title,
  .tools,
  .run-title {
    display: flex;
    flex-wrap: wrap;
    align-items: center;
    gap: 2px 8px;
  }
  .title {
    min-height: 28px;
  }
  .title > .quiet {
    margin-inline: -6px -4px;
  }
  .title > strong {
    font-size: 1.2em;
  }
  strong {
    font-weight: 600;
    overflow-wrap: anywhere;
  }
  .run-title > :nth-last-child(2) {
    margin-right: auto;
  }
  .tools {
    margin-left: auto;
  }
  dl {
    display: flex;
    flex-wrap: wrap;
    gap: 0 16px;
    margin: 2px 0 0;
  }
  dl > div {
    display: flex;
    gap: 5px;
  }
  dd {
    margin: 0;
    overflow-wrap: anywhere;
  }
  .body {
    display: flex;
    flex: 1;
    min-height: 0;
  }
  .genealogy {
    display: flex;
    flex: 0 0 min(45%, 360px);
    flex-direction: column;
    min-height: 0;
    padding-top: 6px;
    border-right: 1px solid var(--_border);
  }
  .section {
    font-weight: 600;
  }
  .relative {
    display: flex;
    flex: 1;
    align-items: center;
    gap: 6px;
    min-width: 0;
  }
  .relative > .muted {
    flex: 1 1000 auto;
  }
  .relative > :is(.value, .badge) {
    flex: none;
    max-width: 60%;
    padding-block: 0;
    line-height: 19px;
  }
  /* A removal's date gives way before the serial number does. The tooltip has it too. */
  .relative > .badge.warning {
    flex: 0 1000 auto;
    max-width: none;
    min-width: 6.5em;
  }
  .serial {
    flex-shrink: 0;
    max-width: 55%;
    color: var(--_accent);
  }
  .removed {
    color: var(--_muted);
    text-decoration: line-through;
  }
  .history {
    flex: 1;
    min-width: 0;
    padding: 0 14px;
    overflow: auto;
  }
  .run {
    padding: 10px 0 12px;
  }
  .run:not(:last-child) {
    border-bottom: 1px solid var(--_border);
  }
  .facts {
    display: flex;
    flex-wrap: wrap;
    gap: 0 14px;
    margin-top: 2px;
    overflow-wrap: anywhere;
  }
  .run [role="alert"] {
    margin: 6px 0 0;
    color: var(--_fail);
    overflow-wrap: anywhere;
  }
  .more {
    margin-top: 8px;
  }
  table {
    width: 100%;
    margin-top: 6px;
    font: inherit;
    color: inherit;
    table-layout: fixed;
    border-collapse: collapse;
  }
  th,
  td {
    padding: 3px 0;
    font-weight: 400;
    text-align: start;
    overflow-wrap: anywhere;
    border-top: 1px solid var(--_line);
  }
  td {
    padding-left: 8px;
  }
  td .value {
    vertical-align: top;
  }
  td .value > span.text {
    white-space: normal;
  }
  @container (max-width: 560px) {
    .body {
      flex-direction: column;
    }
    .genealogy {
      flex: 0 1 auto;
      max-height: 40%;
      border-right: 0;
      border-bottom: 1px solid var(--_border);
    }
  }
  /* A history is printed whole, whatever height the page gave it. */
  @media print {
    :host {
      height: auto !important;
      break-inside: auto !important;
    }
    /* A flex box that clips does not grow by the gaps at the ends of the sheets, and would lose its last runs. */
    .frame,
    .body,
    .history {
      display: block;
      height: auto;
      overflow: visible;
    }
    .genealogy {
      max-height: none;
    }
    .run {
      break-inside: avoid;
    }
  }
`;

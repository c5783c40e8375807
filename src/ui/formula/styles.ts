import { css } from "lit";

export const formulaStyles = css`
  dialog.editor:has(.formula) {
    width: 560px;
  }
  .formula {
    position: relative;
  }
  .formula > .inline {
    gap: 0;
    align-items: end;
  }
  .formula > .inline > .muted {
    margin-right: auto;
    font-size: 0.92em;
  }
  .formula .button {
    min-width: 26px;
    min-height: 24px;
  }
  .form .code {
    font-family: ui-monospace, monospace;
    white-space: pre-wrap;
    overflow-wrap: anywhere;
  }
  #completions {
    position: absolute;
    inset: 100% 0 auto;
    z-index: 1;
    max-height: 178px;
    margin-top: 2px;
    padding: 4px;
    overflow: auto;
    background: var(--_background);
    border: 1px solid var(--_border);
    border-radius: var(--_radius);
    box-shadow: var(--_shadow);
  }
  #completions .muted {
    max-width: 55%;
  }
  #completions [aria-selected="true"] {
    background: var(--_selection);
    outline: 1px solid transparent;
  }
  #formula-result {
    display: grid;
    gap: 6px;
    align-content: start;
    min-height: 190px;
    padding: 10px 12px;
    background: var(--_surface);
    border-radius: var(--_radius);
  }
  #formula-result mark {
    color: var(--_fail);
    text-decoration: underline wavy;
    text-decoration-skip-spaces: none;
    background: var(--_fail-soft);
  }
  #formula-result .wrong {
    color: var(--_fail);
  }
  #formula-result .caution {
    color: var(--_warning);
  }
  #formula-result table {
    font: inherit;
    border-collapse: collapse;
  }
  #formula-result th {
    font-weight: 400;
    text-align: left;
    overflow-wrap: anywhere;
  }
  #formula-result td {
    text-align: right;
    font-variant-numeric: tabular-nums;
  }
  #formula-result .mark {
    display: inline-block;
  }
  .inline.even {
    align-items: end;
  }
  .inline.even > .labelled {
    flex-basis: 0;
  }
`;

export const formulaButtonStyles = css`
  .formula-buttons {
    display: grid;
    flex: none;
    grid-template-columns: minmax(0, 1fr);
    max-height: 104px;
    padding: 4px;
    overflow: auto;
    border-top: 1px solid var(--_border);
    contain: inline-size;
  }
  .formula-buttons > .button {
    justify-content: start;
    color: var(--_text);
    padding: 0 8px;
  }
`;

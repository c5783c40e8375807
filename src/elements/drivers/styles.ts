import { css } from "lit";

export const styles = css`
  section {
    display: flex;
    flex-direction: column;
    height: 100%;
    min-height: 200px;
    overflow: hidden;
  }
  strong {
    font-weight: 600;
  }
  p,
  ol,
  ul {
    margin: 0;
    padding: 0;
    list-style: none;
    overflow-wrap: anywhere;
  }
  .toolbar {
    display: flex;
    flex-wrap: wrap;
    align-items: center;
    gap: 6px 8px;
    padding: 8px 8px 4px 12px;
  }
  .toolbar > strong {
    margin-right: auto;
  }
  .toolbar .segments > .button {
    white-space: nowrap;
  }
  .state,
  .body {
    flex: 1;
  }
  .body {
    display: flex;
    flex-direction: column;
    overflow: auto;
  }
  [aria-busy="true"] :is(.bar, .badge) {
    filter: grayscale(1);
  }
  .summary {
    padding: 2px 12px 10px;
  }
  li,
  details {
    border-top: 1px solid var(--_line);
  }
  .finding {
    display: flex;
    flex-wrap: wrap;
    align-items: center;
    justify-content: space-between;
    gap: 6px 12px;
    width: 100%;
    padding: 10px 12px 4px;
    text-align: start;
    background: none;
    border: 0;
    cursor: pointer;
  }
  li:has(> .finding:hover) {
    background: var(--_hover);
  }
  li:has(> [aria-pressed="true"]) {
    background: var(--_accent-soft);
    box-shadow: inset 3px 0 var(--_accent);
  }
  .trait > .icon {
    color: var(--_muted);
  }
  [aria-pressed="true"] .icon {
    color: var(--_accent);
    fill: currentColor;
  }
  .rates {
    display: grid;
    grid-template-columns: auto minmax(40px, 1fr) minmax(3.2em, auto) minmax(7.6em, auto);
    align-items: center;
    gap: 1px 10px;
    width: 100%;
  }
  .figure {
    text-align: end;
    white-space: nowrap;
  }
  .bar {
    display: block;
    height: 10px;
    background: var(--_muted);
    border-radius: 2px;
    forced-color-adjust: none;
    print-color-adjust: exact;
  }
  .bar.failing {
    background: var(--_fail);
  }
  .notes {
    display: flex;
    flex-wrap: wrap;
    align-items: center;
    justify-content: space-between;
    gap: 4px 12px;
    padding: 2px 12px 10px;
    font-size: 0.92em;
  }
  .notes > p {
    width: 100%;
  }
  .notes > .button {
    color: var(--_text);
  }
  .summary > span {
    display: block;
    font-size: 0.92em;
  }
  .population {
    flex: none;
    padding: 0 12px 4px;
  }
  .caution,
  .verdict.unsure > .icon,
  .apart > p > .icon {
    color: var(--_warning);
  }
  .apart {
    padding: 10px 12px;
    border-top: 1px solid var(--_line);
  }
  .apart li {
    display: flex;
    flex-wrap: wrap;
    align-items: center;
    gap: 2px 10px;
    margin-top: 6px;
    border: 0;
  }
  .apart li > :first-child {
    margin-right: auto;
  }
  .apart > .muted {
    font-size: 0.92em;
  }
  .verdict > span {
    max-width: 36em;
  }
  .verdict {
    display: grid;
    flex: 1;
    place-content: center;
    justify-items: center;
    gap: 4px;
    padding: 16px;
    text-align: center;
  }
  details {
    margin-top: auto;
    padding: 4px 12px;
    font-size: 0.92em;
  }
  summary,
  details > p {
    padding: 4px 0;
  }
  summary {
    cursor: pointer;
  }
`;

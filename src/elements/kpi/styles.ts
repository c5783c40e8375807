import { css } from "lit";

export const styles = css`
  .frame {
    display: flex;
    flex-direction: column;
    gap: 2px;
    height: 100%;
    min-height: 84px;
    padding: 12px 16px;
  }
  .state {
    flex: 1;
    padding: 0;
  }
  .heading {
    font-weight: 500;
    overflow-wrap: anywhere;
  }
  .figure {
    font-size: var(--measures-kpi-font-size, 2.3em);
    font-weight: 600;
    line-height: 1.2;
    overflow-wrap: anywhere;
  }
  .unit {
    font-size: 0.5em;
    font-weight: 400;
  }
  .comparison {
    display: flex;
    flex-wrap: wrap;
    align-items: center;
    gap: 2px 8px;
    margin-top: 2px;
  }
  .reason {
    font-size: 0.44em;
    font-weight: 400;
  }
  .basis {
    display: flex;
    flex-direction: column;
    gap: 1px;
    margin-top: 4px;
  }
  .basis > :not(.measure-warnings) {
    font-size: 0.88em;
  }
  .population {
    contain: inline-size;
  }
  [part="dates"] > span {
    display: inline-block;
  }
  .gaps {
    color: var(--_warning);
  }
  .measure-warnings {
    margin-top: 4px;
  }
  .badge {
    white-space: nowrap;
  }
  :is(.figure, .comparison) button {
    padding: 0;
    background: none;
    border: 0;
    text-decoration: underline dotted var(--_muted) 1px;
    text-underline-offset: 0.15em;
    cursor: pointer;
  }
  :is(.figure, .comparison) button:hover {
    color: var(--_accent);
  }
  button:focus-visible {
    outline-offset: 2px;
  }
`;

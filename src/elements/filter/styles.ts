import { css } from "lit";

export const styles = css`
  :host([field]:not([field=""], [hidden])),
  :host([identifier]:not([identifier=""], [hidden])) {
    display: inline-block;
    max-width: 100%;
    vertical-align: top;
  }
  .bar {
    display: flex;
    flex-wrap: wrap;
    align-items: center;
    gap: 6px;
  }
  .bar > .state {
    display: flex;
    align-items: center;
    height: auto;
    min-height: 28px;
    padding: 0;
    text-align: start;
  }
  .bar > .state progress {
    width: 48px;
  }
  .search-box {
    flex: 0 1 auto;
    width: 240px;
    min-width: 0;
  }
  .chip {
    display: inline-flex;
    align-items: center;
    max-width: min(100%, 720px);
    padding-right: 1px;
    background: var(--_accent-soft);
    border: 1px solid var(--_accent-line);
    border-radius: calc(var(--_radius) * 0.75);
  }
  .chip-text {
    display: flex;
    align-items: center;
    gap: 5px;
    min-width: 0;
    min-height: 26px;
    padding: 0 3px 0 9px;
    background: none;
    border: 0;
    border-radius: inherit;
  }
  button.chip-text {
    cursor: pointer;
  }
  button.chip-text:hover .test {
    text-decoration: underline;
  }
  .chip-text > .icon {
    color: var(--_accent);
  }
  .chip-text.runs {
    flex: none;
    gap: 1px;
    padding: 0 0 0 5px;
    white-space: nowrap;
  }
  .chip-text.runs:hover {
    text-decoration: underline;
  }
  .chip > .button {
    flex: none;
  }
  /* The name gives way before the values do. */
  .clip.muted {
    flex-shrink: 3;
  }
  .test {
    font-weight: 500;
  }
  .add {
    border-style: dashed;
  }
  .picker {
    margin-block: 2px;
    max-width: min(100%, 420px);
    padding-right: 7px;
    font-weight: 400;
  }
  .picker.active {
    background: var(--_accent-soft);
    border-color: var(--_accent-line);
  }
  .count {
    margin-left: auto;
    white-space: nowrap;
  }
  .note {
    flex-basis: 100%;
    margin: 0;
    color: var(--_warning);
    overflow-wrap: anywhere;
  }
  .note[role="alert"] {
    color: var(--_fail);
  }
`;

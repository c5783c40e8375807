import { css } from "lit";

export const fileStyles = css`
  .drop-zone {
    display: grid;
    flex: 1;
    place-content: safe center;
    justify-items: center;
    gap: 10px;
    margin: 16px;
    padding: 16px;
    overflow: auto;
    text-align: center;
    background: var(--_surface);
    border: 1px dashed var(--_border);
    border-radius: var(--_radius);
  }
  .drop-zone > .icon {
    width: 44px;
    height: 44px;
    color: var(--_accent);
    stroke-width: 0.8;
  }
  .failed > .icon {
    color: var(--_fail);
  }
  .drop-zone h2 {
    margin: 0;
    font-size: 1.5em;
  }
  .drop-zone p {
    max-width: 72ch;
    text-wrap: balance;
    margin: 0;
    overflow-wrap: anywhere;
  }
  .buttons {
    display: flex;
    flex-wrap: wrap;
    justify-content: center;
    gap: 8px;
    margin-block: 8px;
  }
  .buttons > .button {
    min-height: 32px;
    padding-inline: 14px;
  }
  .dropping {
    position: absolute;
    inset: 0;
    z-index: 10;
    display: grid;
    place-content: center;
    font-size: 1.5em;
    background: var(--_accent-soft);
    border: 2px dashed var(--_accent);
    border-radius: var(--_radius);
    opacity: 0.94;
    pointer-events: none;
  }
  .button.roles {
    flex: 1 1 180px;
    justify-content: start;
    width: 0;
    max-width: max-content;
    font-weight: 400;
  }
  .roles .clip > span + span {
    margin-left: 10px;
  }
  .roles b {
    font-weight: 500;
    color: var(--_text);
  }
  .panel > .hint {
    display: flex;
    flex: none;
    flex-wrap: wrap;
    align-items: center;
    gap: 4px 12px;
    min-height: 0;
    padding: 6px 12px;
    background: var(--_accent-soft);
    border-radius: var(--_radius);
  }
  dialog.popup.editor {
    width: 520px;
  }
  .choices {
    display: grid;
    grid-template-columns: repeat(auto-fill, minmax(148px, 1fr));
    align-items: end;
    gap: 10px;
  }
  select.input {
    padding-inline: 6px;
  }
  summary {
    padding-block: 3px;
    font-weight: 500;
    cursor: pointer;
  }
  summary + .choices {
    margin-top: 6px;
  }
  .result-values {
    display: flex;
    flex-wrap: wrap;
    gap: 0 16px;
  }
  .result-values label {
    display: flex;
    align-items: center;
    gap: 6px;
    min-height: 28px;
  }
`;

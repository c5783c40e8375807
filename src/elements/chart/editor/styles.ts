import { css } from "lit";

export const editorStyles = css`
  .editor-bar {
    display: flex;
    flex: none;
    align-items: center;
    gap: 2px;
    margin: -8px -12px 2px;
    padding: 3px 6px;
    container-type: inline-size;
    font-size: 0.96em;
    background: var(--_surface);
    border-bottom: 1px solid var(--_line);
  }
  .frame:not(.narrow) .editor-bar {
    flex-wrap: wrap;
  }
  .editor-bar .button.select {
    gap: 4px;
    min-width: 0;
    min-height: 26px;
    padding: 0 5px 0 6px;
    font-weight: 500;
    border-color: transparent;
  }
  .editor-bar .button.select:not(:hover, [aria-expanded="true"]) {
    background: none;
  }
  .editor-bar .type {
    flex: none;
  }
  .editor-bar .type > .icon:first-child {
    width: 16px;
    height: 16px;
    color: var(--_accent);
  }
  .slot {
    display: flex;
    align-items: center;
    min-width: 0;
    padding-left: 2px;
    border-left: 1px solid var(--_border);
  }
  .slot > .muted {
    flex-shrink: 100;
    padding-left: 6px;
  }
  /* The measure is the last to be cut short. */
  .slot:first-of-type {
    flex-shrink: 0.2;
  }
  .slot.unset .button.select {
    font-weight: 400;
  }
  .all-options {
    flex: none;
    margin-left: auto;
  }
  /* What has no room in the bar is still among the options. */
  @container (max-width: 640px) {
    .all-options > span,
    .slot:nth-of-type(n + 4) {
      display: none;
    }
  }
  @container (max-width: 540px) {
    .slot:nth-of-type(3) {
      display: none;
    }
  }
  @container (max-width: 400px) {
    .slot:nth-of-type(2) {
      display: none;
    }
  }
  .options {
    display: grid;
    grid-template-columns: fit-content(35%) minmax(0, 1fr);
    align-items: start;
    gap: 6px 12px;
    width: min(420px, var(--_view-width) - 20px);
    padding: 12px;
  }
  .options > .muted {
    padding-top: 5px;
  }
  .options .form {
    gap: 4px;
  }
  .options .input:invalid {
    border-color: var(--_fail);
  }
  .options > .actions {
    grid-column: 1 / -1;
    margin-top: 6px;
  }
  .tick {
    display: flex;
    align-items: center;
    gap: 6px;
    min-height: 24px;
  }
  .button.clear-field {
    width: 100%;
    min-height: 32px;
    color: var(--_accent);
    border-top-color: var(--_line);
    border-radius: 0;
  }
`;

import { css } from "lit";

export const styles = css`
  /* The page's own content inside the provider keeps the page's look. */
  slot {
    all: unset;
    display: contents;
  }
  /* The percentages count only if the provider has a height. */
  .filled {
    display: flex;
    flex-direction: column;
    height: max(560px, 100vh - 16px);
    min-height: 100%;
    max-height: 100%;
  }
  .messages {
    display: grid;
    grid-auto-rows: max-content;
    gap: 4px;
    flex: none;
    grid-column: 1 / -1;
    max-height: 132px;
    margin-bottom: 8px;
    overflow: auto;
  }
  .message {
    display: flex;
    align-items: center;
    gap: 8px;
    min-height: 30px;
    padding: 2px 4px 2px 10px;
    background: var(--_warning-soft);
    border-radius: var(--_radius);
  }
  .message > .icon {
    color: var(--_warning);
  }
  .slice {
    background: var(--_accent-soft);
  }
  .slice > .icon {
    color: var(--_accent);
  }
  .message span {
    flex: 1;
    padding-block: 3px;
    overflow-wrap: anywhere;
  }
  .trial {
    flex-wrap: wrap;
    gap: 2px 8px;
  }
  .trial span {
    flex: 0 1 auto;
    max-width: calc(100% - 24px);
  }
  .trial > .button {
    min-height: 24px;
    white-space: normal;
  }
  .trial > .quiet {
    margin-left: auto;
  }
  .reading {
    padding-block: 4px;
    background: var(--_accent-soft);
  }
  .reading span {
    flex: none;
    min-width: 13em;
    font-variant-numeric: tabular-nums;
  }
  progress {
    flex: 1;
    min-width: 0;
    accent-color: var(--_accent);
  }
  .message[role="alert"] {
    background: var(--_fail-soft);
  }
  .message[role="alert"] > .icon {
    color: var(--_fail);
  }
`;

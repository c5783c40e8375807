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
  }
  .frame > .field-tree {
    flex-basis: 0;
  }
  .selected {
    position: relative;
    display: flex;
    flex-direction: column;
    max-height: 45%;
    background: var(--_surface);
    border-top: 1px solid var(--_border);
  }
  .heading {
    padding: 8px 12px 4px;
    font-weight: 600;
  }
  .heading .badge {
    background: var(--_line);
  }
  .selected p {
    margin: 0 12px 10px;
  }
  ul {
    margin: 0;
    padding: 1px 4px 6px;
    overflow: auto;
    list-style: none;
  }
  .key {
    position: relative;
    display: grid;
    grid-template-columns: auto minmax(0, 1fr) fit-content(25%) auto auto;
    align-items: center;
    padding: 2px 0;
    border-radius: calc(var(--_radius) / 2);
    user-select: none;
  }
  .key:hover,
  .dragged {
    background: var(--_background);
  }
  .name {
    padding: 0 6px 0 2px;
    line-height: 1.25;
    overflow-wrap: anywhere;
  }
  .key > .muted {
    padding-right: 2px;
    font-size: 0.92em;
  }
  .key > .grip {
    cursor: grab;
    touch-action: none;
  }
  .dragged {
    opacity: 0.55;
  }
  .drop-before {
    box-shadow: 0 -2px var(--_accent);
  }
  .drop-after {
    box-shadow: 0 2px var(--_accent);
  }
  .key > progress {
    position: absolute;
    bottom: 0;
    left: 28px;
    width: calc(100% - 36px);
    height: 3px;
  }
  .failure {
    display: flex;
    grid-column: 2 / -1;
    align-items: start;
    justify-content: space-between;
    gap: 8px;
    padding: 2px 4px 4px 2px;
    font-size: 0.92em;
    user-select: text;
  }
  .failure span {
    color: var(--_fail);
    overflow-wrap: anywhere;
  }
`;

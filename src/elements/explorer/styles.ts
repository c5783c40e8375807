import { css } from "lit";

export const styles = css`
  /* A percentage counts for nothing in a box without a height, and the frame's own height then decides. */
  :host {
    height: 100%;
    min-height: 0;
  }
  .explorer {
    position: relative;
    display: flex;
    flex-direction: column;
    height: max(560px, 100vh - 16px);
    min-height: 100%;
    max-height: 100%;
    overflow: clip;
    container-type: inline-size;
    contain-intrinsic-inline-size: 1100px;
  }
  .explorer > .state {
    flex: 1;
    height: auto;
  }
  strong,
  h2 {
    font-weight: 600;
  }
  .bar {
    display: flex;
    flex-wrap: wrap;
    align-items: center;
    gap: 4px 8px;
    padding: 6px 10px 6px 14px;
    border-bottom: 1px solid var(--_line);
  }
  .name {
    max-width: min(32ch, 100%);
    margin-right: 4px;
    font-size: 1.08em;
  }
  .bar-end {
    display: flex;
    flex-wrap: wrap;
    align-items: center;
    gap: 8px;
    margin-left: auto;
  }
  .navigation {
    display: flex;
    flex-wrap: wrap;
    align-items: end;
    gap: 0 20px;
    padding: 0 10px 0 4px;
    border-bottom: 1px solid var(--_border);
  }
  .navigation > measures-filter {
    flex: 1 1 auto;
    max-height: 112px;
    padding: 5px 0 5px 6px;
    overflow: auto;
  }
  .tabs {
    display: flex;
    overflow-x: auto;
  }
  .tabs > button {
    height: 38px;
    padding: 2px 10px 0;
    font-weight: 500;
    color: var(--_muted);
    white-space: nowrap;
    background: none;
    border: 0;
    border-bottom: 2px solid transparent;
    outline-offset: -3px;
    cursor: pointer;
  }
  .tabs > :hover {
    color: var(--_text);
  }
  .tabs > [aria-selected="true"] {
    color: var(--_text);
    border-color: var(--_accent);
  }
  .body {
    position: relative;
    display: flex;
    flex: 1;
    min-height: 0;
    background: var(--_surface);
  }
  .panel,
  .unit,
  .summary-tab,
  .charts-tab {
    display: flex;
    flex-direction: column;
    gap: 6px;
    min-width: 0;
  }
  .panel {
    flex: 1;
    padding: 8px;
    overflow: auto;
  }
  .panel > * {
    flex: 1 0 0;
    min-height: 280px;
  }
  /* The line of filters has these already. */
  measures-grid::part(search),
  measures-grid::part(row-count) {
    visibility: hidden;
  }
  .unit {
    flex: 0 0 400px;
    padding: 8px 8px 8px 0;
  }
  .unit > measures-unit {
    flex: 1 1 0;
    min-height: 0;
  }
  .tab-tools {
    display: flex;
    flex-wrap: wrap;
    align-items: center;
    gap: 4px 6px;
    padding-left: 4px;
  }
  .tab-tools > :first-child {
    max-width: 100%;
    margin-right: auto;
  }
  .failed-runs {
    margin-right: 8px;
  }
  .fold {
    margin-left: -4px;
  }
  .fold strong {
    color: var(--_text);
  }
  .panel > .summary-tab {
    min-height: min-content;
  }
  .summary-tab > measures-summary {
    flex: 4 0 0;
    height: 0;
    min-height: 220px;
  }
  .opened,
  .charts {
    display: grid;
    grid-template-columns: repeat(auto-fit, minmax(min(var(--_chart-width), 100%), 1fr));
    gap: 8px;
  }
  .opened {
    --_chart-width: 400px;
    flex: 5 0 0;
    grid-auto-rows: minmax(300px, 1fr);
    min-height: min-content;
  }
  .charts {
    --_chart-width: 520px;
    flex: 1 1 0;
    grid-auto-rows: minmax(min-content, auto);
    overflow: auto;
  }
  .charts > * {
    min-height: 440px;
  }
  .charts > .tall {
    min-height: 580px;
  }
  .chart-tools {
    display: flex;
    gap: 2px;
  }
  measures-chart {
    height: 100%;
    contain: size;
  }
  .first-chart {
    display: grid;
    align-content: safe center;
    justify-items: center;
    gap: 12px;
    padding: 16px;
    overflow: auto;
  }
  .first-chart h2 {
    margin: 0;
    font-size: 1.25em;
  }
  .first-chart .types {
    grid-template-columns: repeat(auto-fill, minmax(min(260px, 100%), 1fr));
    gap: 8px;
    width: min(960px, 100%);
  }
  .first-chart .types button {
    min-height: 68px;
    padding: 10px 12px;
    border: 1px solid var(--_border);
    border-radius: var(--_radius);
  }
  @container (max-width: 900px) {
    .unit {
      position: absolute;
      inset: 0 0 0 auto;
      z-index: 5;
      width: min(400px, 100%);
      padding: 8px;
      background: var(--_surface);
      box-shadow: var(--_shadow);
    }
  }
  @container (max-width: 480px) {
    .tabs > button {
      padding-inline: 8px;
    }
    .panel {
      padding: 4px;
    }
  }
  @media (forced-colors: active) {
    .tabs > [aria-selected="false"] {
      border-color: Canvas;
    }
  }
`;

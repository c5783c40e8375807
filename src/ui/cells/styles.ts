import { css } from "lit";

export const cellStyles = css`
  .value {
    display: inline-flex;
    align-items: center;
    gap: 4px;
    min-width: 0;
    max-width: 100%;
  }
  /* Cut at its end and marked so: a number that lost its first digits would read as another number. */
  .text {
    display: block;
    min-width: 0;
    overflow: clip;
    text-overflow: ellipsis;
    white-space: nowrap;
  }
  .value.failed {
    font-weight: 600;
    color: var(--_fail);
  }
  .blank {
    font-size: 0.92em;
    font-style: italic;
    font-weight: 400;
    color: var(--_muted);
  }
  .value .badge {
    padding-block: 0;
    line-height: 19px;
  }
  .badge.warning {
    color: var(--_warning);
    background: var(--_warning-soft);
  }
  .badge > .icon {
    width: 11px;
    height: 11px;
    stroke-width: 2.2;
  }
  .mark {
    flex: none;
    width: 9px;
    height: 9px;
    forced-color-adjust: none;
    print-color-adjust: exact;
  }
  .mark.pass {
    background: var(--_pass);
    opacity: 0.6;
    clip-path: polygon(0 56%, 13% 43%, 36% 66%, 87% 10%, 100% 23%, 36% 92%);
  }
  @media (forced-colors: active) {
    .mark.pass {
      opacity: 1;
    }
  }
  .mark.fail {
    background: var(--_fail);
    /* prettier-ignore */
    clip-path: polygon(16% 0, 50% 34%, 84% 0, 100% 16%, 66% 50%, 100% 84%, 84% 100%, 50% 66%, 16% 100%, 0 84%, 34% 50%, 0 16%);
  }
  .checkbox {
    display: grid;
    flex: none;
    place-content: center;
    width: 15px;
    height: 15px;
    border: 1px solid var(--_muted);
    border-radius: 3px;
  }
  .checkbox > .icon {
    width: 11px;
    stroke-width: 2.4;
  }
  .link {
    min-width: 0;
    padding: 0;
    color: var(--_accent);
    text-align: start;
    text-decoration: none;
    background: none;
    border: 0;
    cursor: pointer;
  }
  .link:not(.text) {
    display: inline-flex;
    align-items: center;
    gap: 6px;
  }
  .link:hover {
    text-decoration: underline;
  }
  .thumbnail {
    flex: none;
    width: 32px;
    height: 22px;
    object-fit: cover;
    background: var(--_line);
    border-radius: 3px;
  }
  .viewer img {
    display: block;
    min-width: min(320px, var(--_view-width) * 0.7);
    max-width: 100%;
    max-height: calc(var(--_view-height) - 150px);
    margin: 0 auto 12px;
    object-fit: contain;
  }
`;

import { html } from "lit";
import { keyOf } from "../../model/keys.js";
import { keyId, type MeasureKey } from "../../model/measure-key.js";
import { addKey } from "../../state/actions.js";
import { openFieldPicker } from "../../ui/controls/index.js";
import { openFormulaEditor, renderFormulaButtons } from "../../ui/formula/index.js";
import { icon, type ICON_PATHS } from "../../ui/icons.js";
import { sortBy, toggleGrouping } from "./column-actions.js";
import type { GridContext } from "./context.js";
import type { GridPage } from "./page.js";
import { columnLabel } from "./wording.js";

type IconName = keyof typeof ICON_PATHS;

function chip(name: IconName, label: string, removal: string, remove: () => void): unknown {
  return html`<span class="chip">
    ${icon(name)}<span class="text">${label}</span>
    <button type="button" class="button quiet" aria-label=${removal} @click=${remove}>
      ${icon("close")}
    </button>
  </span>`;
}

/** The grouping, and the sorts that no header shows. */
function renderChips(context: GridContext, page: GridPage | undefined): unknown {
  const { host, store, layout } = context;
  const { t } = host;
  const { groupBy, sortBy: sorts } = store.state;
  const groups = groupBy.map((key) => {
    const name = columnLabel(context, { key });
    return chip("group", name, t("Stop grouping by {name}", { name }), () => toggleGrouping(store, key));
  });
  const shown = page?.request.keys ?? store.state.keys;
  const unseen = sorts
    .filter(({ key }) => !shown.some((other) => keyId(other) === keyId(key)))
    .map(({ key, direction }) => {
      const name = columnLabel(context, { key });
      const remove = (): void => sortBy(store, key, undefined, true);
      return chip(
        direction === "asc" ? "ascending" : "descending",
        name,
        t("Stop sorting by {name}", { name }),
        remove,
      );
    });
  const { by, all } = layout.collapsed;
  const fold = (): void => context.changeLayout({ collapsed: { by, all: !all, except: [] } });
  const folder = html`<button type="button" class="button quiet" @click=${fold}>
    ${all ? t("Expand all") : t("Collapse all")}
  </button>`;
  return html`${groups}${groupBy.length ? folder : ""}${unseen}`;
}

function rowCountLabel({ host: { t } }: GridContext, { matchingRows, totalRows, isEarly }: GridPage): string {
  if (isEarly) return t("The first {n} {n|row|rows}; more are loading…", { n: totalRows });
  return matchingRows === totalRows
    ? t("{n} {n|row|rows}", { n: totalRows })
    : t("{n} of {total} {total|row|rows}", { n: matchingRows, total: totalRows });
}

export interface ToolbarControls {
  search: unknown;
  export: unknown;
  onAdd(key: MeasureKey): void;
}

export function renderToolbar(
  context: GridContext,
  page: GridPage | undefined,
  controls: ToolbarControls,
): unknown {
  const { host, store } = context;
  const label = host.t("Add column");
  const add = (anchor: Element): void =>
    void openFieldPicker(host, anchor, {
      label,
      footer: () =>
        renderFormulaButtons(host, (_, reference) =>
          openFormulaEditor(host, anchor, { reference, onAdd: controls.onAdd }),
        ),
      onPick(field) {
        addKey(store, keyOf(field));
        controls.onAdd(keyOf(field));
      },
    });
  return html`<div class="toolbar" part="toolbar">
    ${controls.search}${renderChips(context, page)}
    <span class="row-count muted" part="row-count" role="status"
      >${page && rowCountLabel(context, page)}</span
    >
    <slot name="toolbar"></slot>
    <button
      type="button"
      class="button"
      aria-haspopup="dialog"
      aria-label=${label}
      @click=${(event: Event) => add(event.currentTarget as Element)}
    >
      ${icon("plus")}<span class="roomy">${label}</span>
    </button>
    ${controls.export}
  </div>`;
}

/** One line for each reason that keys failed to load. */
export function renderFailures(context: GridContext): unknown {
  const { host, store } = context;
  const { keys, sortBy: sorts, groupBy } = store.state;
  const names = new Map<string, Set<string>>();
  for (const key of [...keys, ...sorts.map((sort) => sort.key), ...groupBy]) {
    const load = store.loadStateOf(key);
    if (load.status !== "failed") continue;
    const { message } = load.error;
    names.set(message, (names.get(message) ?? new Set<string>()).add(columnLabel(context, { key })));
  }
  if (names.size === 0) return "";
  return html`<div class="failure" part="failure">
    ${icon("warning")}
    <div role="alert">
      ${[...names].map(([message, labels]) => html`<div><b>${[...labels].join(", ")}</b>: ${message}</div>`)}
    </div>
    <button type="button" class="button" @click=${() => store.retry()}>
      ${icon("retry")}${host.t("Retry")}
    </button>
  </div>`;
}

import { css, html, type TemplateResult } from "lit";
import type { FieldIndex } from "../../model/field-index.js";
import type { Field } from "../../model/field.js";
import { icon, type ICON_PATHS } from "../icons.js";
import { keyPress } from "../key-press.js";
import type { MeasuresElement } from "../measures-element.js";
import { adopt } from "../adopt.js";
import {
  bestMatch,
  fieldNodes,
  reachableFields,
  searchNodes,
  type FieldItem,
  type FieldNode,
} from "./field-nodes.js";
import { formStyles, searchInput } from "./form.js";
import { openPopover, type Popup } from "./popup.js";
import { Tree } from "./tree.js";

export interface FieldTreeOptions<Item> {
  /** Fields, periods and metrics to offer; asked again when the catalog or component changes. */
  fields?(fields: FieldIndex, componentId: string): Item[];
  onPick(item: Item, line: HTMLElement): void;
  isChosen?(item: Item): boolean;
  /** Shows every group open, for a short list. */
  startsOpen?: boolean;
  /** For dragging an item out of the tree. */
  onPress?(item: Item, event: PointerEvent): void;
  /** Renders the tree again, where that is not the host's own render. */
  update?(): void;
}

const styles = css`
  .field-tree {
    display: flex;
    flex: 1 1 auto;
    flex-direction: column;
    min-height: 0;
  }
  .field-tree > .search {
    margin: 8px 8px 6px;
  }
  .field-tree > p {
    margin: 0;
    text-align: center;
  }
  .field-tree > p:not(:empty) {
    padding: 16px;
  }
  .field-tree [aria-level="1"] .clip {
    font-weight: 600;
  }
  .field-tree .tree-line > .icon {
    color: var(--_muted);
  }
  .field-tree [aria-selected="true"],
  .field-tree [aria-selected="true"] > .icon {
    color: var(--_accent);
  }
  .field-tree .tree-line > .muted {
    margin-left: auto;
  }
  .field-picker .field-tree {
    width: min(300px, var(--_view-width) - 20px);
    height: min(380px, var(--_view-height) - 20px);
  }
  .field-picker .field-tree:not(:last-child) {
    height: min(343px, var(--_view-height) - 57px);
  }
`;

function iconOf(item: FieldItem): keyof typeof ICON_PATHS {
  if ("metric" in item) return "sum";
  if (item.dataset?.calculated && !item.period) return "formula";
  if (item.type === "FILE" || item.type === "IMAGE") return "file";
  if (item.type === "LINK") return "link";
  const icons = {
    number: "number",
    duration: "clock",
    time: "calendar",
    text: "text",
    flag: "verdict",
    verdict: "verdict",
  } as const;
  return icons[item.kind];
}

/** A search box over the tree of components, processes and measures. It fills a flex column. */
export class FieldTree<Item extends FieldItem = Field> {
  private readonly tree: Tree<FieldNode<Item>>;
  private builtFrom: unknown[] = [];
  private all: FieldNode<Item>[] = [];
  private found: FieldNode<Item>[] = [];
  private search = "";

  constructor(
    private readonly host: MeasuresElement,
    private readonly options: FieldTreeOptions<Item>,
  ) {
    this.tree = new Tree<FieldNode<Item>>(host, {
      update: () => this.update(),
      startsOpen: (node) => node.children && Boolean(node.isOpen || options.startsOpen),
      isSelected: ({ item }) => item && options.isChosen?.(item),
      onPress: ({ item }, event) => item && options.onPress?.(item, event),
      onPick({ item }, line) {
        if (item) options.onPick(item, line);
        return item !== undefined;
      },
      renderNode: ({ name, hint, item }) => html`
        ${item ? icon(options.isChosen?.(item) ? "check" : iconOf(item)) : ""}
        <span class="clip" title=${item ? `${name} (${item.reference})` : name}>${name}</span>
        <span class="muted">${hint}</span>
      `,
    });
  }

  render(): TemplateResult {
    const { t } = this.host;
    adopt(this.host, formStyles, styles);
    this.build();
    return html`<div class="field-tree ${this.search ? "searching" : ""}" @keydown=${this.onKey}>
      ${searchInput(t("Search measures"), this.search, (text) => this.setSearch(text))}
      ${this.tree.render(this.found, t("Measures"))}
      <p class="muted" role="status">${this.found.length ? undefined : t("Nothing found")}</p>
    </div>`;
  }

  private update(): void {
    if (this.options.update) this.options.update();
    else this.host.requestUpdate();
  }

  private build(): void {
    const { fields, componentId = "", settings } = this.host.store?.state ?? {};
    const inputs = [fields, componentId, settings, this.host.t];
    if (inputs.every((input, index) => input === this.builtFrom[index])) return;
    this.builtFrom = inputs;
    const items = fields && (this.options.fields ?? reachableFields)(fields, componentId);
    this.all = items ? fieldNodes(items as Item[], fields, componentId, this.host.t) : [];
    this.filter();
  }

  private filter(): void {
    this.found = this.search.trim() ? searchNodes(this.all, this.search) : this.all;
  }

  private setSearch(text: string): void {
    this.search = text;
    this.filter();
    this.tree.reset(text.trim() ? bestMatch(this.found, text)?.id : undefined);
    this.update();
  }

  private readonly onKey = (event: KeyboardEvent): void => {
    const input = (event.currentTarget as Element).querySelector("input")!;
    if (event.target !== input) {
      // Typing in the tree carries on in the search box.
      const { key, ctrl } = keyPress(event);
      if (/^(\S|Dead|Backspace)$/u.test(key) && !ctrl) input.focus();
    } else if (event.key === "ArrowDown") {
      event.preventDefault();
      this.tree.focus();
    } else if (event.key === "Enter" && this.search.trim()) {
      event.preventDefault();
      input.select();
      this.tree.pickActive();
    }
  };
}

export interface FieldPickerOptions {
  label: string;
  accepts?(field: Field): boolean;
  startsOpen?: boolean;
  /** Stands below the tree. */
  footer?(): unknown;
  /** Runs once the picker has closed. */
  onPick(field: Field): void;
}

/** A popover in which to choose one of the fields that the rows can reach. */
export function openFieldPicker(host: MeasuresElement, anchor: Element, options: FieldPickerOptions): Popup {
  const tree = new FieldTree(host, {
    fields: (fields, componentId) => reachableFields(fields, componentId).filter(options.accepts ?? Boolean),
    startsOpen: options.startsOpen,
    update: () => popup.update(),
    onPick(field) {
      popup.close();
      options.onPick(field);
    },
  });
  const popup = openPopover(anchor, {
    label: options.label,
    className: "field-picker",
    content: () => [tree.render(), options.footer?.()],
  });
  return popup;
}

import { css, html, nothing, type TemplateResult } from "lit";
import { windowOf } from "../host-window.js";
import { icon } from "../icons.js";
import { adopt } from "../adopt.js";

export interface TreeNode {
  /** Stays the same when the nodes are built anew. */
  id: string;
  children?: this[];
}

export interface TreeOptions<Node> {
  update(): void;
  /** Whether a node starts open, or undefined if it has nothing to open. */
  startsOpen(node: Node): boolean | undefined;
  isSelected?(node: Node): boolean | undefined;
  renderNode(node: Node): unknown;
  /** Called on a click, Enter or Space. If it returns false, the node opens or closes. */
  onPick(node: Node, row: HTMLElement): boolean;
  onPress?(node: Node, event: PointerEvent): void;
}

interface TreeRow<Node> {
  node: Node;
  level: number;
  position: number;
  siblings: number;
  parent: number;
  isOpen: boolean | undefined;
}

const styles = css`
  .tree {
    position: relative;
    flex: 1 1 auto;
    min-height: 0;
    overflow: hidden auto;
  }
  .tree:focus-visible {
    outline: none;
  }
  .tree-line {
    position: absolute;
    inset-inline: 4px;
    display: flex;
    align-items: center;
    gap: 6px;
    padding-right: 6px;
    white-space: nowrap;
    border-radius: calc(var(--_radius) / 2);
    cursor: pointer;
    user-select: none;
  }
  .tree-line:hover,
  .searching:focus-within .tree-line.active {
    background: var(--_hover);
  }
  .tree:focus-visible .active {
    outline: 2px solid var(--_accent);
    outline-offset: -2px;
  }
  .tree-toggle {
    display: grid;
    flex: none;
    place-items: center;
    width: 22px;
    height: 100%;
    margin-right: -6px;
    color: var(--_muted);
  }
  .tree-line .muted {
    font-size: 0.92em;
  }
`;

/** Rows drawn beyond each edge, so that a quick scroll shows no gap. */
const SPARE_ROWS = 8;

let trees = 0;

/** A tree that draws only the rows in view, with the keys of the ARIA tree pattern. */
export class Tree<Node extends TreeNode> {
  private readonly id = `tree-${++trees}`;
  private readonly toggled = new Map<string, boolean>();
  private rows: TreeRow<Node>[] = [];
  private activeId: string | undefined;
  private rowHeight = 0;

  constructor(
    private readonly host: Element,
    private readonly options: TreeOptions<Node>,
  ) {}

  private get element(): HTMLElement | null | undefined {
    return this.host.shadowRoot?.getElementById(this.id);
  }

  /** Forgets what the user opened, closed and scrolled. */
  reset(activeId?: string): void {
    this.toggled.clear();
    this.activeId = activeId;
    this.element?.scrollTo(0, 0);
  }

  focus(): void {
    this.element?.focus();
    this.moveTo(this.active);
  }

  pickActive(): void {
    this.pick(this.active);
  }

  render(roots: Node[], label: string): TemplateResult {
    adopt(this.host, styles);
    this.rows = [];
    this.addRows(roots, 1, -1);
    const height = (this.rowHeight ||= matchMedia("(pointer: coarse)").matches ? 36 : 26);
    const { active, rows } = this;
    // Drawing enough rows for the whole window saves watching the tree's own height.
    const count =
      Math.ceil(Math.max(windowOf(this.host).innerHeight, this.element?.clientHeight ?? 0) / height) +
      2 * SPARE_ROWS;
    const top = Math.floor((this.element?.scrollTop ?? 0) / height) - SPARE_ROWS;
    const first = Math.max(0, Math.min(top, rows.length - count));
    const drawn = rows.slice(first, first + count).map((_, index) => first + index);
    // Assistive technology needs the active row to exist.
    if (rows.length && !drawn.includes(active)) drawn.push(active);
    return html`<div
      id=${this.id}
      class="tree"
      part="tree"
      role="tree"
      tabindex="0"
      aria-label=${label}
      aria-activedescendant=${rows.length ? `${this.id}-${active}` : nothing}
      ?hidden=${!rows.length}
      @scroll=${() => this.options.update()}
      @keydown=${this.onKey}
    >
      <div .style=${`height:${rows.length * height + 4}px`}>
        ${drawn.map((index) => this.renderRow(index, index === active))}
      </div>
    </div>`;
  }

  private get active(): number {
    return Math.max(
      0,
      this.rows.findIndex(({ node }) => node.id === this.activeId),
    );
  }

  private addRows(nodes: Node[], level: number, parent: number): void {
    nodes.forEach((node, index) => {
      const startsOpen = this.options.startsOpen(node);
      const isOpen = startsOpen === undefined ? undefined : (this.toggled.get(node.id) ?? startsOpen);
      this.rows.push({ node, level, position: index + 1, siblings: nodes.length, parent, isOpen });
      if (isOpen) this.addRows(node.children ?? [], level + 1, this.rows.length - 1);
    });
  }

  private renderRow(index: number, isActive: boolean): TemplateResult {
    const { node, level, position, siblings, isOpen } = this.rows[index];
    const onClick = ({ target }: Event): void => {
      this.moveTo(index);
      if (isOpen !== undefined && (target as Element).closest(".tree-toggle")) this.toggle(index);
      else this.pick(index);
    };
    return html`<div
      id="${this.id}-${index}"
      class="tree-line ${isActive ? "active" : ""}"
      role="treeitem"
      aria-level=${level}
      aria-posinset=${position}
      aria-setsize=${siblings}
      aria-expanded=${isOpen ?? nothing}
      aria-selected=${this.options.isSelected?.(node) ?? nothing}
      .style=${`top:${index * this.rowHeight}px;height:${this.rowHeight}px;padding-left:${(level - 1) * 14}px`}
      @click=${onClick}
      @pointerdown=${(event: PointerEvent) => this.options.onPress?.(node, event)}
    >
      <span class="tree-toggle">${isOpen === undefined ? "" : icon(isOpen ? "down" : "right")}</span>
      ${this.options.renderNode(node)}
    </div>`;
  }

  private pick(index: number): void {
    const row = this.element?.querySelector<HTMLElement>(`#${this.id}-${index}`);
    if (row && !this.options.onPick(this.rows[index].node, row)) this.toggle(index);
  }

  private toggle(index: number): void {
    const { node, isOpen } = this.rows[index];
    if (isOpen === undefined) return;
    this.toggled.set(node.id, !isOpen);
    this.options.update();
  }

  private moveTo(wanted: number): void {
    const index = Math.max(0, Math.min(wanted, this.rows.length - 1));
    const element = this.element!;
    const top = index * this.rowHeight;
    this.activeId = this.rows[index]?.node.id;
    element.scrollTop = Math.max(
      Math.min(element.scrollTop, top),
      top + this.rowHeight - element.clientHeight,
    );
    this.options.update();
  }

  private readonly onKey = (event: KeyboardEvent): void => {
    const { active } = this;
    const { isOpen, parent } = this.rows[active];
    const page = Math.floor(this.element!.clientHeight / this.rowHeight);
    const moves: Record<string, number | undefined> = {
      ArrowDown: active + 1,
      ArrowUp: active - 1,
      PageDown: active + page,
      PageUp: active - page,
      Home: 0,
      End: Infinity,
      ArrowRight: isOpen ? active + 1 : active,
      ArrowLeft: parent < 0 ? active : parent,
    };
    const target = moves[event.key];
    if (event.altKey) return;
    if (event.key === (isOpen ? "ArrowLeft" : "ArrowRight")) this.toggle(active);
    else if (event.key === "Enter" || event.key === " ") this.pick(active);
    else if (target !== undefined) this.moveTo(target);
    else return;
    event.preventDefault();
  };
}

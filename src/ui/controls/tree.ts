import { css, html, nothing, type TemplateResult } from "lit";
import { icon } from "../icons.js";
import { adopt } from "./adopt.js";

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
  /** A click, Enter or Space. False opens or closes the node instead. */
  onPick(node: Node, line: HTMLElement): boolean;
  onPress?(node: Node, event: PointerEvent): void;
}

interface Line<Node> {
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

/** Lines drawn beyond each edge, so that a quick scroll shows no gap. */
const SPARE_LINES = 8;

let trees = 0;

/** A tree that draws only the lines in view, with the keys of the ARIA tree pattern. */
export class Tree<Node extends TreeNode> {
  private readonly id = `tree-${++trees}`;
  private readonly toggled = new Map<string, boolean>();
  private lines: Line<Node>[] = [];
  private activeId: string | undefined;
  private lineHeight = 0;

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
    this.lines = [];
    this.addLines(roots, 1, -1);
    const height = (this.lineHeight ||= matchMedia("(pointer: coarse)").matches ? 36 : 26);
    const { active, lines } = this;
    // No tree shows more than the window's height, which saves watching its own.
    const count = Math.ceil(innerHeight / height) + 2 * SPARE_LINES;
    const top = Math.floor((this.element?.scrollTop ?? 0) / height) - SPARE_LINES;
    const first = Math.max(0, Math.min(top, lines.length - count));
    const drawn = lines.slice(first, first + count).map((_, index) => first + index);
    // Assistive technology needs the active line to exist.
    if (lines.length && !drawn.includes(active)) drawn.push(active);
    return html`<div
      id=${this.id}
      class="tree"
      part="tree"
      role="tree"
      tabindex="0"
      aria-label=${label}
      aria-activedescendant=${lines.length ? `${this.id}-${active}` : nothing}
      ?hidden=${!lines.length}
      @scroll=${() => this.options.update()}
      @keydown=${this.onKey}
    >
      <div .style=${`height:${lines.length * height + 4}px`}>
        ${drawn.map((index) => this.renderLine(index, index === active))}
      </div>
    </div>`;
  }

  private get active(): number {
    return Math.max(
      0,
      this.lines.findIndex(({ node }) => node.id === this.activeId),
    );
  }

  private addLines(nodes: Node[], level: number, parent: number): void {
    nodes.forEach((node, index) => {
      const startsOpen = this.options.startsOpen(node);
      const isOpen = startsOpen === undefined ? undefined : (this.toggled.get(node.id) ?? startsOpen);
      this.lines.push({ node, level, position: index + 1, siblings: nodes.length, parent, isOpen });
      if (isOpen) this.addLines(node.children ?? [], level + 1, this.lines.length - 1);
    });
  }

  private renderLine(index: number, isActive: boolean): TemplateResult {
    const { node, level, position, siblings, isOpen } = this.lines[index];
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
      .style=${`top:${index * this.lineHeight}px;height:${this.lineHeight}px;padding-left:${(level - 1) * 14}px`}
      @click=${onClick}
      @pointerdown=${(event: PointerEvent) => this.options.onPress?.(node, event)}
    >
      <span class="tree-toggle">${isOpen === undefined ? "" : icon(isOpen ? "down" : "right")}</span>
      ${this.options.renderNode(node)}
    </div>`;
  }

  private pick(index: number): void {
    const line = this.element?.querySelector<HTMLElement>(`#${this.id}-${index}`);
    if (line && !this.options.onPick(this.lines[index].node, line)) this.toggle(index);
  }

  private toggle(index: number): void {
    const { node, isOpen } = this.lines[index];
    if (isOpen === undefined) return;
    this.toggled.set(node.id, !isOpen);
    this.options.update();
  }

  private moveTo(wanted: number): void {
    const index = Math.max(0, Math.min(wanted, this.lines.length - 1));
    const element = this.element!;
    const top = index * this.lineHeight;
    this.activeId = this.lines[index]?.node.id;
    element.scrollTop = Math.max(
      Math.min(element.scrollTop, top),
      top + this.lineHeight - element.clientHeight,
    );
    this.options.update();
  }

  private readonly onKey = (event: KeyboardEvent): void => {
    const { active } = this;
    const { isOpen, parent } = this.lines[active];
    const page = Math.floor(this.element!.clientHeight / this.lineHeight);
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

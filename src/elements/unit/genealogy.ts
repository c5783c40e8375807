import { html, type TemplateResult } from "lit";
import type { UnitHistory } from "../../engine/history/queries.js";
import type { Branch, Relative } from "../../engine/history/tree.js";
import { renderValue, selectUnit } from "../../ui/cells/index.js";
import { Tree } from "../../ui/controls/tree.js";
import type { MeasuresElement } from "../../ui/measures-element.js";

interface GenealogyNode {
  id: string;
  /** The text of a heading, or of a note such as "3 more". */
  text?: string;
  relative?: Relative;
  children?: GenealogyNode[];
  isOpen?: boolean;
}

/** The units of a longer list start closed, to keep the list readable. */
const MOST_OPEN = 12;

export function renderStatus(host: MeasuresElement, status: string | null): unknown {
  const look = { type: "STATUS", style: { kind: "text" } } as const;
  return (
    status && html`<span class="value">${renderValue(host, { value: status, verdict: null }, look)}</span>`
  );
}

/** What a unit is part of and what it holds, as one tree. */
export class Genealogy {
  private readonly tree: Tree<GenealogyNode>;
  private shown: UnitHistory | undefined;

  constructor(private readonly host: MeasuresElement) {
    this.tree = new Tree<GenealogyNode>(host, {
      update: () => host.requestUpdate(),
      startsOpen: (node) => node.children && node.isOpen,
      renderNode: (node) => this.renderNode(node),
      onPick({ relative }) {
        if (relative) selectUnit(host, { ...relative.unit });
        return relative !== undefined;
      },
    });
  }

  /** Nothing for a unit that has no links. */
  render(history: UnitHistory): TemplateResult | undefined {
    const { t } = this.host;
    if (JSON.stringify(history.unit) !== JSON.stringify(this.shown?.unit)) this.tree.reset();
    this.shown = history;
    const roots = [
      { id: "up", text: t("Part of"), isOpen: true, children: this.nodesOf(history.parents, "up") },
      { id: "down", text: t("Parts"), isOpen: true, children: this.nodesOf(history.parts, "down") },
    ].filter(({ children }) => children);
    if (roots.length === 0) return undefined;
    return html`<div class="genealogy">${this.tree.render(roots, t("Genealogy"))}</div>`;
  }

  private nodesOf({ relatives, omitted }: Branch, parentId: string): GenealogyNode[] | undefined {
    const nodes = relatives.map((relative, index): GenealogyNode => {
      const id = `${parentId}.${index}`;
      return { id, relative, isOpen: relatives.length <= MOST_OPEN, children: this.nodesOf(relative, id) };
    });
    if (omitted) nodes.push({ id: `${parentId}+`, text: this.host.t("{n} more", { n: omitted }) });
    return nodes.length ? nodes : undefined;
  }

  private renderNode({ text, relative, children }: GenealogyNode): unknown {
    const { t, formatter, store } = this.host;
    if (!relative) return html`<span class=${children ? "section" : "muted"}>${text}</span>`;
    const { unit, status, isActive, isCycle, linkedAt, removedAt } = relative;
    const dates = [
      linkedAt !== null && t("Linked {time}", { time: formatter.time(linkedAt) }),
      removedAt !== null && t("Removed {time}", { time: formatter.time(removedAt) }),
    ].filter(Boolean);
    const removal =
      removedAt === null ? t("Removed") : t("Removed {time}", { time: formatter.time(removedAt, "date") });
    const warning = isCycle ? t("Cycle") : !isActive && removal;
    return html`<span class="relative" title=${[unit.identifier, ...dates].join("\n")}>
      <span class="clip serial ${isActive ? "" : "removed"}">${unit.identifier}</span>
      <span class="clip muted">${store!.state.fields!.component(unit.componentId).name}</span>
      ${warning ? html`<span class="badge warning"><span class="clip">${warning}</span></span>` : renderStatus(this.host, status)}
    </span>`;
  }
}

const GROWN = {
  height: "auto",
  "max-height": "none",
  overflow: "visible",
  "grid-template-rows": "none",
  "grid-auto-rows": "auto",
};

/** Boxes that several tables share are changed by the first, and put back by the same. */
const grown = new WeakSet<Element>();

const parentOf = (element: Element): HTMLElement | null =>
  element.assignedSlot ??
  element.parentElement ??
  ((element.getRootNode() as ShadowRoot).host as HTMLElement) ??
  null;

/**
 * Lets the boxes around an element grow, if they cannot hold it at `height`. A panel of a fixed height would cut a printed table off, or let it
 * run over what follows. Gives the function that puts them back.
 */
export function unclipAncestors(element: HTMLElement, height: number): () => void {
  const undos: (() => void)[] = [];
  const shrink = restyle(element, { "min-height": `${height}px` });
  for (let box = parentOf(element); box; box = parentOf(box)) {
    const overflows = box.clientHeight > 0 && box.scrollHeight > box.clientHeight + 1;
    if (overflows && box !== element.ownerDocument.scrollingElement && !grown.has(box)) undos.push(grow(box));
  }
  shrink();
  return () => undos.reverse().forEach((undo) => undo());
}

function grow(box: HTMLElement): () => void {
  const { scrollTop, scrollLeft } = box;
  const undo = restyle(box, GROWN);
  grown.add(box);
  return () => {
    grown.delete(box);
    undo();
    box.scrollTo({ top: scrollTop, left: scrollLeft, behavior: "instant" });
  };
}

function restyle(element: HTMLElement, properties: Record<string, string>): () => void {
  const { style } = element;
  const { cssText } = style;
  for (const [name, value] of Object.entries(properties)) style.setProperty(name, value, "important");
  return () => {
    style.cssText = cssText;
    if (element.getAttribute("style") === "") element.removeAttribute("style");
  };
}

/** Hands out numbered slots to the rows or the columns in view, so that each keeps its elements while it stays in view. */
export class Slots {
  /** The row or column that each slot was last given to. */
  private readonly holders: number[] = [];

  /** The slot of each index: the one that it had, or else a free one. */
  assign(indexes: number[]): Map<number, number> {
    const { holders } = this;
    const wanted = new Set(indexes);
    // Free slots are reused in their order on screen, so that after a jump no element has to move.
    const free = [...holders.keys()]
      .filter((slot) => !wanted.has(holders[slot]))
      .sort((a, b) => holders[a] - holders[b]);
    const slots = new Map<number, number>();
    for (const index of indexes) {
      const had = holders.indexOf(index);
      const slot = had >= 0 ? had : (free.shift() ?? holders.length);
      holders[slot] = index;
      slots.set(index, slot);
    }
    return slots;
  }
}

/** Makes these the parent's children, in this order. It moves few of them, since each that moves is laid out again. */
export function arrange(parent: Element, children: Element[]): void {
  const places = new Map(children.map((child, index) => [child, index]));
  for (const child of [...parent.children]) if (!places.has(child)) child.remove();
  let next = parent.firstElementChild;
  children.forEach((child, index) => {
    // An element that belongs near the far end has been recycled. Taking it out spares moving all the others.
    while (next && places.get(next)! - index > (children.length - index) / 2) {
      const recycled: Element = next;
      next = next.nextElementSibling;
      recycled.remove();
    }
    if (child === next) next = next.nextElementSibling;
    else parent.insertBefore(child, next);
  });
}

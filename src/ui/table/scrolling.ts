import { clamp, ROW_HEIGHT, type Viewport } from "./viewport.js";

/** Keeps a scrolling element and a viewport at the same place. Either may move first. */
export class ScrollLink {
  /** Where `write` left the scroller. */
  private written: { scrollTop: number; scrollLeft: number } | undefined;

  constructor(
    private readonly viewport: Viewport,
    private readonly draw: () => void,
  ) {}

  /** Makes the next `read` ignore the scroller, as is needed after it was hidden and lost its position. */
  ignoreScroller(): void {
    this.written = undefined;
  }

  /** Moves the viewport to where the scroller is, if that has moved since `write`. */
  read({ scrollTop, scrollLeft, scrollHeight, clientHeight }: HTMLElement): void {
    const { viewport, written } = this;
    if (!written) return;
    if (scrollTop !== written.scrollTop) {
      const isAtEnd = viewport.scale > 1 && scrollTop >= scrollHeight - clientHeight - 1;
      viewport.top = isAtEnd ? viewport.maxTop : scrollTop * viewport.scale;
    }
    if (scrollLeft === written.scrollLeft) return;
    viewport.left = scrollLeft;
    viewport.revealed = undefined;
  }

  /** Moves the scroller to where the viewport is. */
  write(scroller: HTMLElement): void {
    const { viewport } = this;
    const scrollTop = viewport.top / viewport.scale;
    // Setting a position stops a smooth scroll, even if the scroller is already there.
    if (Math.abs(scroller.scrollTop - scrollTop) >= 1) scroller.scrollTop = scrollTop;
    if (Math.abs(scroller.scrollLeft - viewport.left) >= 1) scroller.scrollLeft = viewport.left;
    this.written = { scrollTop: scroller.scrollTop, scrollLeft: scroller.scrollLeft };
    // The browser waits for a wheel listener before it scrolls, so only a scaled table has one.
    scroller.onwheel = viewport.scale > 1 ? this.followWheel : null;
  }

  /** In a very long table a pixel of the scroller is several of the content, so the browser's wheel would skip rows. */
  private readonly followWheel = (event: WheelEvent): void => {
    const { viewport } = this;
    const { deltaX, deltaY, deltaMode, ctrlKey, shiftKey } = event;
    if (ctrlKey || shiftKey || Math.abs(deltaX) > Math.abs(deltaY)) return;
    const pixelsPerUnit =
      deltaMode === event.DOM_DELTA_PAGE
        ? viewport.height
        : deltaMode === event.DOM_DELTA_LINE
          ? ROW_HEIGHT
          : 1;
    const top = clamp(viewport.top + deltaY * pixelsPerUnit, 0, viewport.maxTop);
    if (top === viewport.top) return;
    event.preventDefault();
    viewport.top = top;
    this.draw();
  };
}

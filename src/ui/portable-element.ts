import { LitElement, type CSSResult } from "lit";
import { adopt } from "./adopt.js";

interface ZoneJs {
  root: { run(work: () => void): void };
}

/** The base of all our elements. It works in any document that a page moves it to, and under zone.js. */
export class PortableElement extends LitElement {
  /** @internal */
  adoptedCallback(): void {
    if (this.shadowRoot) adopt(this);
  }

  /** Lit's own would use style sheets of the script's document, which any other document refuses. */
  protected override createRenderRoot(): ShadowRoot {
    const { shadowRootOptions, elementStyles } = this.constructor as typeof LitElement;
    const root = this.shadowRoot ?? this.attachShadow(shadowRootOptions);
    adopt(this, ...(elementStyles as CSSResult[]));
    return root;
  }

  /**
   * Updates outside zone.js, where a page has it. The listeners, timers and worker that an update starts then stay
   * outside too, so Angular does not check the app on each scroll, move or message. A page's listeners keep their zone.
   */
  protected override performUpdate(): void {
    const update = (): void => super.performUpdate();
    const root = (globalThis as { Zone?: Partial<ZoneJs> }).Zone?.root;
    if (root?.run) root.run(update);
    else update();
  }
}

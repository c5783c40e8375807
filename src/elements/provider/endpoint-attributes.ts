import { LitElement } from "lit";
import { property } from "lit/decorators.js";
import { endpointSource } from "../../state/sources/endpoint-source.js";
import type { SourceSpec } from "../../state/sources/source.js";

/** The provider's attributes that say where an endpoint is and how to talk to it. */
export class EndpointAttributes extends LitElement {
  /** The base URL of the protocol. */
  @property() endpoint?: string;

  /** The host's own `fetch`. */
  @property({ attribute: false }) fetch?: typeof fetch;

  /** Null without an endpoint. Throws on a wrong attribute. */
  protected sourceSpec(): SourceSpec | null {
    const { endpoint } = this;
    if (!endpoint) return null;
    const request: typeof fetch = (url, init) => (this.fetch ?? fetch)(url, init);
    return { identity: [endpoint], create: (host) => endpointSource(host, endpoint, request) };
  }
}

import type { Catalog } from "../../model/catalog.js";
import { badRequest } from "../../model/errors.js";
import { Http, type HttpRequest, type HttpReply } from "../../source/http/client.js";
import { urlUnder } from "../../source/protocol/addresses.js";
import { parseJson } from "../../source/protocol/json-page.js";
import { readCatalog } from "../../source/protocol/read-catalog.js";

const TIMEOUT_SECONDS = 60;

/** Someone's endpoint, read through the browser's own client. */
export class Remote {
  readonly endpoint: URL;
  private readonly http: Http;

  constructor(endpoint: string, headers: Record<string, string> = {}) {
    if (!/^https?:\/\//i.test(endpoint) || !URL.canParse(endpoint)) {
      throw badRequest("Give the endpoint's whole URL, such as http://localhost:8000/api.");
    }
    this.endpoint = new URL(endpoint);
    const settings = { headers, timeout: TIMEOUT_SECONDS, retries: 1, parallel: 1 };
    this.http = new Http(this.endpoint, () => settings, new AbortController().signal);
  }

  urlOf(path: string): URL {
    return urlUnder(this.endpoint, path);
  }

  request(url: URL, request?: HttpRequest): Promise<HttpReply> {
    return this.http.request(url, { accept: "application/json", ...request });
  }

  async catalog(): Promise<{ catalog: Catalog; reply: HttpReply }> {
    const reply = await this.request(this.urlOf("catalog"));
    const json = parseJson(new TextDecoder().decode(reply.bytes), reply.name);
    return { catalog: readCatalog(json, {}, reply.name), reply };
  }
}

// While a script's `print()` runs, Chromium refuses to call Lit's Trusted Types policy, so Lit cannot parse a template
// that it has not met before. The paper's templates are therefore shown to Lit beforehand.
import { render } from "lit";
import { isTemplateResult } from "lit/directive-helpers.js";

const parsed = new WeakSet<TemplateStringsArray>();

/** Has Lit parse each template in some content, without rendering the content. */
export function parseTemplates(content: unknown): void {
  if (Array.isArray(content)) content.forEach(parseTemplates);
  if (!isTemplateResult(content) || !("strings" in content)) return;
  if (!parsed.has(content.strings)) {
    parsed.add(content.strings);
    render({ ...content, values: content.values.map(() => undefined) }, document.createDocumentFragment());
  }
  content.values.forEach(parseTemplates);
}

// What templates and editors learn of the tags, from the manifest.
import { elementsOf } from "./elements.js";

/** The names in the manifest's types that are the language's or the DOM's. The package exports all the others. */
const GLOBAL_TYPES = ["CustomEvent", "Headers", "Record"];

const comment = (text) => `/** ${text.replaceAll("*/", "* /")} */`;
const pascalCase = (name) => name.replace(/(?:^|-)(.)/g, (_, letter) => letter.toUpperCase());
const qualified = (type) =>
  type.replace(/"[^"]*"|\b[A-Z]\w*/g, (name) =>
    name.startsWith('"') || GLOBAL_TYPES.includes(name) ? name : `Measures.${name}`,
  );

/** A property under its own name and its attribute's, and the events under the names that `handlerName` gives. */
function propsOf({ properties, events, module }, elements, handlerName) {
  const settable = properties
    .filter(({ readonly }) => !readonly)
    .flatMap(({ name, attribute = name, type, description }) =>
      [...new Set([name, attribute])].map(
        (key) => `${comment(description)}\n    "${key}"?: ${qualified(type.text)} | undefined;`,
      ),
    );
  // The views' events bubble, so the provider hears every kind of detail.
  const heard =
    module === "provider"
      ? [...new Set(elements.flatMap((one) => one.events.map(({ name }) => name)))].map((name) => ({
          description: "Bubbles up from the views.",
          ...events.find((event) => event.name === name),
          name,
          type: { text: `MeasuresEventMap["${name}"]` },
        }))
      : events;
  const handlers = heard.map(
    ({ name, type, description }) =>
      `${comment(description)}\n    "${handlerName(name)}"?: ((event: ${qualified(type.text)}) => void) | undefined;`,
  );
  return `{\n    ${[...settable, ...handlers].join("\n    ")}\n  }`;
}

function tagsOf(manifest, handlerName) {
  const elements = elementsOf(manifest);
  return elements
    .map(
      (one) =>
        `  ${comment(one.description)}\n  "${one.tagName}": Tag<Measures.${one.name}, ${propsOf(one, elements, handlerName)}>;`,
    )
    .join("\n");
}

export const vueTypes = (manifest) => `import type { HTMLAttributes, PublicProps } from "vue";
import type * as Measures from "./index.js";

type Tag<Element, Props> = new () => Element & { $props: Omit<HTMLAttributes, keyof Props> & PublicProps & Props };

export interface MeasuresTags {
${tagsOf(manifest, (event) => `on${pascalCase(event)}`)}
}

declare module "vue" {
  interface GlobalComponents extends MeasuresTags {}
}
`;

export const reactTypes = (manifest) => `import type { DetailedHTMLProps, HTMLAttributes } from "react";
import type * as Measures from "./index.js";

type Tag<Element, Props> = Omit<DetailedHTMLProps<HTMLAttributes<Element>, Element>, keyof Props> & Props;

export interface MeasuresTags {
${tagsOf(manifest, (event) => `on${event}`)}
}

declare module "react" {
  namespace JSX {
    interface IntrinsicElements extends MeasuresTags {}
  }
}
`;

/** VS Code's `html.customData`. JetBrains' editors read the manifest itself. */
export function htmlCustomData(manifest) {
  const markdown = (value) => ({ kind: "markdown", value });
  const attributeOf = ({ name, description, type: { text } }) => ({
    name,
    description: markdown(description),
    // VS Code's name for an attribute that takes no value.
    ...(text === "boolean" && { valueSet: "v" }),
    ...(text.startsWith('"') && { values: text.split(" | ").map((word) => ({ name: JSON.parse(word) })) }),
  });
  const tags = elementsOf(manifest).map(({ tagName, description, attributes }) => ({
    name: tagName,
    description: markdown(description),
    attributes: attributes.map(attributeOf),
  }));
  return JSON.stringify({ version: 1.1, tags }, null, 2);
}

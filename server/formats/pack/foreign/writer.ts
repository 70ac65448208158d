/** Makes a pack of a Writer Framework or Streamsync extension bundle, which has neither manifest nor page. */
import { boundValue, chooser, propertyOfField } from "../../../../packs/sdk/adapters/options.ts";
import type { Property } from "../../../../schemas/manifest.ts";
import { isRecord } from "../../../../viewer/stage/state/expression.ts";
import { quote, warning } from "../../../base/diagnostics.ts";
import { megabyte } from "../../../base/settings.ts";
import { isPage, isStylesheet } from "../../media-type.ts";
import { decodeText } from "../../text.ts";
import type { Files } from "../../zip/archive.ts";
import { type Loose, type Translation, textOf } from "./format.ts";
import { readDefinitions } from "./writer-bundle.ts";
import { writerPage } from "./writer-page.ts";

const entry = "cuebook-writer.html";

const types = new Map<unknown, Property["type"]>([
  ["Number", "number"],
  ["Boolean", "boolean"],
  ["Color", "color"],
  ["Object", "json"],
  ["Key-Value", "json"],
  ["KeyValue", "json"],
]);

const entriesOf = (value: unknown): [string, Loose][] =>
  Object.entries(isRecord(value) ? value : {}).map(([key, item]) => [key, isRecord(item) ? item : {}]);

export function translateWriter(files: Files): Translation | undefined {
  const paths = [...files.keys()].sort();
  const file = paths.find((path) => /^templates\.umd\.c?js$/.test(path));
  const bytes = file && files.get(file);
  if (!bytes || paths.some((path) => isPage(path) && path !== entry)) return undefined;

  const all = bytes.length > 16 * megabyte ? [] : [...readDefinitions(decodeText(bytes))];
  const holders = all.filter(
    ([, { allowedChildrenTypes: children }]) => Array.isArray(children) && children.length > 0,
  );
  const usable = all.filter((one) => !holders.includes(one));
  const events = usable.flatMap(([, definition]) => entriesOf(definition.events));
  const bindable = events.some(([, event]) => event.bindable);
  const choices = usable.map(([value, { name }]) => ({ value, label: textOf(name) }));

  const diagnostics = holders.map(([key]) =>
    warning(
      "holds-children",
      `${quote(key)} holds other components, which a pack cannot do, so it is not offered. Lay the page out in the article instead.`,
      { file },
    ),
  );
  if (all.length === 0)
    diagnostics.push(
      warning(
        "fields-unread",
        `The bundle's components could not be listed without running it, so the property panel lacks their fields. Give them in props={{ ${chooser}: "…" }}, or list them in a manifest.json.`,
        { file },
      ),
    );
  return {
    kind: "a Writer Framework bundle",
    diagnostics,
    added: {
      [entry]: writerPage(
        file,
        paths.filter((path) => isStylesheet(path) && !path.includes("/")),
      ),
    },
    fields: {
      adapter: "writer",
      entry,
      properties: [
        choices[0]
          ? { id: chooser, type: "choice", label: "Component", choices, default: choices[0].value }
          : { id: chooser, type: "string", label: "Component" },
        ...toProperties(usable),
        ...(bindable
          ? [
              {
                id: boundValue,
                type: "json" as const,
                label: "Value",
                hidden: unless(
                  usable
                    .filter(([, one]) => entriesOf(one.events).some(([, event]) => event.bindable))
                    .map(([key]) => key),
                ),
              },
            ]
          : []),
      ],
      events: [...new Map(events)].map(([name, { desc }]) => ({
        name,
        label: textOf(desc),
        data: [{ id: "payload", type: "json" }],
      })),
      exposes: bindable ? [boundValue] : [],
    },
  };
}

function unless(components: string[]): string {
  return components.map((key) => `${chooser} != ${JSON.stringify(key)}`).join(" && ");
}

/** One property for each field ID, shown while a component that has it is chosen. Defaults are the adapter's to apply. */
function toProperties(components: [string, Loose][]): Property[] {
  const uses = new Map<string, { key: string; field: Loose }[]>();
  for (const [key, { fields }] of components)
    for (const [id, field] of entriesOf(fields)) uses.set(id, [...(uses.get(id) ?? []), { key, field }]);
  return [...uses].map(([id, all]) => {
    const agreed = <Value>(read: (field: Loose) => Value): Value | undefined => {
      const values = all.map(({ field }) => read(field));
      return new Set(values.map((value) => JSON.stringify(value))).size === 1 ? values[0] : undefined;
    };
    const options = agreed(({ options }) => (isRecord(options) ? options : undefined));
    const type = agreed((field) => types.get(field.type) ?? "string") ?? "json";
    const preset = agreed((field) => textOf(field.init ?? field.default));
    return {
      id: propertyOfField(id),
      type,
      label: agreed(({ name }) => textOf(name)),
      description: agreed(({ desc }) => textOf(desc)),
      placeholder: preset,
      hidden: unless(all.map(({ key }) => key)),
      ...(type === "boolean" && preset && { default: preset === "yes" || preset === "true" }),
      ...(type === "string" &&
        options && {
          type: "choice",
          choices: Object.entries(options).map(([value, label]) => ({ value, label: textOf(label) })),
        }),
    };
  });
}

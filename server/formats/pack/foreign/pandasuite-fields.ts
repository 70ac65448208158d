/** PandaSuite's fields as our properties. Real manifests repeat IDs and leave things out, so nothing here refuses. */
import type { Property } from "../../../../schemas/manifest.ts";
import { isRecord } from "../../../../viewer/stage/state/expression.ts";
import { type Loose, textOf } from "./format.ts";

export type Item = Loose & { id: string };

const types = new Map<unknown, Property["type"]>([
  ["String", "string"],
  ["Boolean", "boolean"],
  ["Integer", "integer"],
  ["Float", "number"],
  ["Number", "number"],
  ["Color", "color"],
  ["Dropdown", "choice"],
  ["Code", "code"],
  ["Image", "file"],
  ["Video", "file"],
  ["Audio", "file"],
]);

/** Those of a list's items that have an ID; of two with one ID, the first. */
export function itemsOf(list: unknown): Item[] {
  const items = new Map<string, Item>();
  for (const item of Array.isArray(list) ? list.filter(isRecord) : []) {
    const id = typeof item.id === "number" ? String(item.id) : textOf(item.id);
    if (id && id.length <= 190 && !items.has(id)) items.set(id, { ...item, id });
  }
  return [...items.values()];
}

/** `name` is the English text, and `locale_name` holds its translations. */
export function wordsOf(item: unknown, key = "name"): Property["label"] {
  if (!isRecord(item)) return textOf(item);
  const [english, others] = [textOf(item[key]), item[`locale_${key}`]];
  const translated = Object.entries(isRecord(others) ? others : {}).flatMap(([language, text]) =>
    textOf(text) ? [[language.replace("_", "-"), String(text)]] : [],
  );
  return translated.length > 0
    ? Object.fromEntries([...(english ? [["en", english]] : []), ...translated])
    : english;
}

/** Ours sees only a field's siblings. A condition on anything else is dropped, and the field is always shown. */
function toHidden(hidden: unknown, siblings: "properties" | "params"): Property["hidden"] {
  if (typeof hidden !== "string") return hidden === true || undefined;
  let foreign = false;
  const translated = hidden.replace(
    /"[^"]*"|'[^']*'|\b(properties|params)\.([\w$-]+)\.value\b|\b(marker)\./g,
    (found, scope, id, marker) => {
      foreign ||= Boolean(marker) || (scope && scope !== siblings);
      return scope ? `props[${JSON.stringify(id)}]` : found;
    },
  );
  return foreign ? undefined : translated;
}

const isPlain = (value: unknown): value is string | number | boolean =>
  ["string", "number", "boolean"].includes(typeof value);
const numberOf = (value: unknown): number | undefined => (typeof value === "number" ? value : undefined);

function toChoices({ items, value }: Item): Property["choices"] {
  const choices = (Array.isArray(items) ? items : []).flatMap((item) => {
    const id = isRecord(item) ? item.id : item;
    return isPlain(id) ? [{ value: id, label: wordsOf(item) }] : [];
  });
  if (isPlain(value) && !choices.some((choice) => choice.value === value))
    choices.push({ value, label: undefined });
  return choices;
}

export function toProperties(list: unknown, siblings: "properties" | "params"): Property[] {
  return itemsOf(list).map((field) => {
    const untyped = isPlain(field.value)
      ? (typeof field.value as Property["type"])
      : field.value == null
        ? "string"
        : "json";
    const type = field.type === undefined ? untyped : (types.get(field.type) ?? "json");
    const { min, max, step } = isRecord(field.restrict) ? field.restrict : ({} as Loose);
    return {
      id: field.id,
      type,
      label: wordsOf(field),
      description: wordsOf(field, "description"),
      placeholder: wordsOf(field, "placeholder"),
      default: field.value ?? undefined,
      required: field.required === true || undefined,
      hidden: toHidden(field.hidden, siblings),
      min: numberOf(min),
      max: numberOf(max),
      step: Math.abs(numberOf(step) ?? 0) || undefined,
      choices: type === "choice" ? toChoices(field) : undefined,
      accept: type === "file" ? String(field.type).toLowerCase() : undefined,
    };
  });
}

/** A resource is a file that the author gives, so it becomes a property. `resource` keeps its own ID. */
export function toResources(list: unknown, taken: Property[]): Property[] {
  return itemsOf(list).map((item) => ({
    id: taken.some(({ id }) => id === item.id) ? `${item.id}Resource` : item.id,
    type: "file",
    label: wordsOf(item),
    group: "Resources",
    required: item.required === true || undefined,
    hidden: toHidden(item.hidden, "properties"),
    accept: item.type === "Zip" ? "folder" : textOf(item.type)?.toLowerCase(),
    localized: item.localization === true || undefined,
    resource: item.id,
  }));
}

/** `queryable` is a sample of the data, in which `__desc_X` describes the key `X`. */
export function describeSample(sample: unknown): { name: string; label: Property["label"] }[] {
  if (!isRecord(sample)) return Array.isArray(sample) ? [{ name: "value", label: undefined }] : [];
  return Object.keys(sample)
    .filter((name) => name && name.length <= 200 && !name.startsWith("__desc_"))
    .map((name) => ({ name, label: wordsOf(sample[`__desc_${name}`]) }));
}

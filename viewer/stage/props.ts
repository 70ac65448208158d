import type { VisualConfig } from "./config.ts";

/** Of values by language, that for the page's: "fr-CA", else any French, else the first. */
export function inLanguage<Value>(values: Record<string, Value>, locale: string): Value | undefined {
  const tags = Object.keys(values);
  const parts = (tag: string): string[] => tag.toLowerCase().split(/[-_]/);
  const best =
    tags.find((tag) => parts(tag).join() === parts(locale).join()) ??
    tags.find((tag) => parts(tag)[0] === parts(locale)[0]);
  return values[best ?? tags[0] ?? ""];
}

/** An article names an upload by its path, so that a site can move. A pack gets the whole URL. */
export function propsToSend(
  { props, frame, folders, localized, shown }: VisualConfig,
  bound: unknown,
): VisualConfig["props"] {
  const base = new URL(frame?.src ?? "", location.href);
  const origin = /^http/.test(base.protocol) ? base.origin : "";
  const entries = Object.entries({ ...props, ...(bound as object), ...shown }).map(([id, own]) => {
    const given = own === undefined ? props[id] : own;
    const value =
      localized?.includes(id) && given && typeof given === "object"
        ? inLanguage(given as Record<string, unknown>, document.documentElement.lang)
        : given;
    return [
      id,
      folders?.includes(id) && typeof value === "string"
        ? value.replace(/^(\/media\/\w{64})\.zip$/, "$1/")
        : value,
    ];
  });
  const expand = (_: string, value: unknown): unknown =>
    typeof value === "string" && /^\/media\/[0-9a-f]{64}/.test(value) ? origin + value : value;
  return JSON.parse(JSON.stringify(Object.fromEntries(entries), expand));
}

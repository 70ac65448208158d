/** Completes component names and attributes, pack names, versions, cue names and widget IDs. */
import type { Completion, CompletionContext, CompletionResult } from "@codemirror/autocomplete";
import { z } from "zod";
import type { Preview } from "../../../schemas/articles.ts";
import { definitions } from "../../../schemas/components.ts";
import type { Pack, PackSummary } from "../../../schemas/packs.ts";
import { fetchApi } from "../parts/api.ts";
import { namesOf } from "../parts/packs/snippet.ts";

const shapes: Record<string, z.ZodObject | undefined> = Object.fromEntries(
  Object.entries(definitions).map(([name, { schema }]) => [name, schema]),
);

const quoted = (tag: string, name: string): string | undefined =>
  new RegExp(`\\s${name}=["']([^"']*)`).exec(tag)?.[1];
const findPack = (name = ""): Promise<Pack | undefined> =>
  fetchApi<Pack>(`/packs/${encodeURIComponent(name)}`).catch(() => undefined);

/** What the last preview found in the article. */
export type Known = Pick<Preview, "widgets" | "names">;
export function completeArticle(
  known: () => Known,
): (context: CompletionContext) => Promise<CompletionResult | null> {
  return async ({ state, pos }) => {
    const before = state.sliceDoc(Math.max(0, pos - 2000), pos);
    const [, name = "", inside] =
      /<([A-Z]\w*)(\s(?:[^<>"'{]|"[^"]*"|'[^']*'|\{[^<]*?\})*(?:"[^"\n]*|'[^'\n]*)?)?$/.exec(before) ?? [];
    if (!name) return null;
    if (inside === undefined)
      return {
        from: pos - name.length,
        options: Object.keys(shapes).map((label) => ({ label, detail: shapes[label]?.description })),
      };

    const tag = inside + (/^[^<>]*/.exec(state.sliceDoc(pos, pos + 500))?.[0] ?? "");
    const open = /([\w-]+)=["']([^"']*)$/.exec(inside.replace(/=(?:"[^"]*"|'[^']*')/g, ""));
    if (open)
      return {
        from: pos - (open[2]?.length ?? 0),
        options: await valuesFor(name, open[1] ?? "", open[2] ?? "", tag, known()),
      };

    const typed = /\s(\w*)$/.exec(inside)?.[1];
    const unused = Object.entries(shapes[name]?.shape ?? {}).filter(
      ([key]) => key !== "widget" && !new RegExp(`\\s${key}=`).test(tag),
    );
    return !typed
      ? null
      : {
          from: pos - typed.length,
          options: unused.map(([label, rule]) => ({ label, apply: `${label}=`, detail: rule.description })),
        };
  };
}

async function valuesFor(
  component: string,
  attribute: string,
  typed: string,
  tag: string,
  { widgets, names }: Known,
): Promise<Completion[]> {
  if (attribute === "bind" || attribute === "change") return names.map((label) => ({ label }));
  if (component === "Visual" && attribute === "id") {
    const { packs } = await fetchApi<{ packs: PackSummary[] }>(
      `/packs?q=${encodeURIComponent(typed.slice(0, 64))}`,
    );
    return packs.map(({ name, manifest }) => ({ label: name, detail: manifest.title }));
  }
  if (attribute === "version") {
    const versions =
      (await findPack(quoted(tag, "id")))?.versions.filter(({ status }) => status === "active") ?? [];
    return versions.flatMap(({ version }) => [
      { label: version, detail: "exactly" },
      {
        label: version,
        displayLabel: `^${version}`,
        apply: `^${version}`,
        detail: "or a compatible later one",
      },
    ]);
  }
  if (attribute === "target" || attribute === "source") {
    return [
      ...widgets.map(({ id, pack, kind }) => ({ label: id, detail: pack ?? kind })),
      ...[...new Set(widgets.flatMap(({ pack }) => pack ?? []))].map((label) => ({ label })),
    ];
  }
  if (["name", "leave", "cue", "event"].includes(attribute)) {
    const wanted = quoted(tag, attribute === "event" ? "source" : "target");
    const widget = widgets.find(({ id, pack }) => id === wanted || pack === wanted);
    const pack = await findPack(widget?.pack ?? wanted);
    const manifest = pack?.versions.find(
      ({ version }) => version === (widget?.version ?? pack.latest),
    )?.manifest;
    return namesOf(attribute === "event" ? manifest?.events : manifest?.cues).map((label) => ({ label }));
  }
  const rule = shapes[component]?.shape[attribute];
  const inner = rule instanceof z.ZodOptional ? rule.unwrap() : rule;
  return inner instanceof z.ZodEnum ? inner.options.map((option) => ({ label: String(option) })) : [];
}

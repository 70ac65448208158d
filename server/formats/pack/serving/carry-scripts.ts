/**
 * Chromium downloads a sandboxed frame's scripts on every view, but caches its entry page. So they travel in that page
 * as `data:` URLs, which keep the order, `defer`, `async` and events of a file of their own. A classic script travels in
 * its tag, and a module in the import map. Each tag gets its address back before the pack's code can look.
 */
import { tokenizer, tokTypes } from "acorn";
import { init, parse } from "es-module-lexer";
import type { DefaultTreeAdapterTypes as Html } from "parse5";
import { inertJson } from "../../../../schemas/parcel.ts";
import { carriedModules, inlinedFrom } from "../../../../schemas/prelude.ts";
import { decodePath, encodePath } from "../../paths.ts";
import { detectEncoding } from "../../text.ts";
import { attributeOf, parsePage } from "../references.ts";
import { applyEdits, type Edit, replaceKeepingLines, toDataUrl } from "./edits.ts";
import { createResolver, type Imports, standIn } from "./import-map.ts";

interface CarryInput {
  /** The entry page, adapted, in UTF-8. */
  bytes: Uint8Array;
  entry: string;
  prefix: string;
  /** As they are served, by path. One that cannot travel is there with no bytes. */
  scripts: Map<string, Uint8Array | undefined>;
}

/** The page, or else the paths of more scripts to read before asking again. */
export type Carried = { bytes: Uint8Array<ArrayBuffer> } | { wanted: string[] };

/** Code that would find out where it really is: Parcel's reads a stack trace. */
const findsItself = /^#!|\.stack\)?\.match\(\/\(?https|import\.meta\.resolve\(\s*["'`][^./]/;

export async function carryScripts({ bytes, entry, prefix, scripts }: CarryInput): Promise<Carried> {
  await init();
  const text = Buffer.from(bytes).toString();
  const { elements } = parsePage(text);
  if (
    elements.some(
      (one) => one.tagName === "base" || /^content-security/i.test(attributeOf(one, "http-equiv") ?? ""),
    )
  )
    return { bytes: new Uint8Array(bytes) };
  const [root, page] = [standIn + prefix, standIn + prefix + encodePath(entry)];
  const wanted = new Set<string>();
  const read = (url: string): string | undefined => {
    if (!url.startsWith(root)) return undefined;
    const path = decodePath(new URL(url).pathname.slice(prefix.length));
    if (!scripts.has(path)) wanted.add(path);
    const code = scripts.get(path);
    const source = code && detectEncoding(code) === "utf-8" ? new TextDecoder().decode(code) : undefined;
    return source === undefined || findsItself.test(source) ? undefined : source;
  };
  const addressOf = (tag: Html.Element, name = "src"): string =>
    URL.parse(attributeOf(tag, name) ?? "data:,", page)?.href ?? "";
  const named = (url: string, code: string): string =>
    toDataUrl(
      `text/javascript;file=${encodeURIComponent(new URL(url).pathname.slice(prefix.length))}`,
      `${code}\n//# sourceURL=${new URL(url).pathname}`,
    );
  const edits: Edit[] = [];
  const put = (tag: Html.Element, data: string): void => {
    const place = tag.sourceCodeLocation?.attrs?.src;
    if (!place) return;
    const typed = text.slice(place.startOffset + "src".length, place.endOffset);
    edits.push({
      offset: place.startOffset,
      remove: "src".length + typed.length,
      insert: `src="${data}" ${inlinedFrom}${typed}`,
    });
  };
  const ofType = (type: RegExp): Html.Element[] =>
    elements.filter((one) => one.tagName === "script" && type.test(attributeOf(one, "type") ?? ""));

  for (const tag of ofType(/^(?:|\w+\/javascript)$/i)) {
    if (attributeOf(tag, "integrity") || attributeOf(tag, "nomodule") !== undefined) continue;
    const source = read(addressOf(tag));
    if (source !== undefined && lex(source)?.[0].length === 0)
      put(tag, named(addressOf(tag), asClassic(source)));
  }

  const tags = ofType(/^module$/i);
  const map = readMap(ofType(/^importmap$/i), text);
  // A module must be one instance, so modules travel only if every way to name them can be redirected.
  if (map && tags.every((tag) => !attributeOf(tag, "integrity") && startOf(tag) > map.place.startOffset)) {
    const { resolve, keysFor } = createResolver(map.imports, page);
    const nameOf = (url: string): string => JSON.stringify(carriedModules + url.slice(root.length));
    const imports: Imports = { ...map.imports, [carriedModules]: prefix };
    const carried = new Set<string>();
    const reached = new Set(
      tags.flatMap((tag) => {
        if (attributeOf(tag, "src") !== undefined) return [addressOf(tag)];
        const [found = []] = lex((tag.childNodes[0] as Html.TextNode | undefined)?.value ?? "") ?? [];
        return found.map(
          (one) => (one.type !== "dynamic" && one.specifier && resolve(one.specifier, page)) || "",
        );
      }),
    );
    for (const url of reached) {
      const source =
        /[?#]/.test(url) || !keysFor(url).includes(url.replace(standIn, "")) ? undefined : read(url);
      const [found, exported] = (source !== undefined && lex(source)) || [];
      if (source === undefined || !found) continue;
      const changes = found.map((one): Edit | undefined => {
        if (one.type === "import-meta")
          return { offset: one.start, remove: one.end - one.start, insert: metaOf(url) };
        const isDynamic = one.type === "dynamic";
        const to = one.specifier && !(isDynamic && one.glob) ? resolve(one.specifier, url) : undefined;
        if (!to?.startsWith(root)) return undefined;
        if (!isDynamic) reached.add(to);
        const quote = isDynamic ? 0 : 1;
        return { offset: one.start - quote, remove: one.end - one.start + 2 * quote, insert: nameOf(to) };
      });
      if (!changes.every((one) => one !== undefined)) continue;
      carried.add(url);
      imports[JSON.parse(nameOf(url))] = named(url, applyEdits(source, changes));
      const hasDefault = exported?.some((one) => "name" in one && one.name === "default");
      const from = `from${nameOf(url)};`;
      const alias = toDataUrl(
        "text/javascript",
        `export*${from}${hasDefault ? `export{default}${from}` : ""}`,
      );
      for (const key of keysFor(url)) imports[key] = alias;
    }
    for (const tag of tags)
      if (carried.has(addressOf(tag)))
        put(tag, toDataUrl("text/javascript", `import${nameOf(addressOf(tag))}`));
    for (const link of elements) {
      const place = link.sourceCodeLocation?.attrs?.rel;
      if (place && attributeOf(link, "rel") === "modulepreload" && carried.has(addressOf(link, "href")))
        edits.push(replaceKeepingLines(text, place, ""));
    }
    if (carried.size > 0) edits.push(replaceKeepingLines(text, map.place, inertJson({ imports })));
  }
  return wanted.size > 0
    ? { wanted: [...wanted] }
    : { bytes: new TextEncoder().encode(applyEdits(text, edits)) };
}

const startOf = (tag: Html.Element): number => tag.sourceCodeLocation?.startOffset ?? 0;

/** The page's one import map, if it has nothing but `imports`. Scopes go by a module's address. */
function readMap([tag, ...others]: Html.Element[], text: string) {
  const place = tag?.childNodes[0]?.sourceCodeLocation;
  if (!place || others.length > 0) return undefined;
  try {
    const { imports, ...rest } = JSON.parse(text.slice(place.startOffset, place.endOffset));
    const isPlain =
      Object.keys(rest).length === 0 && Object.values(imports).every((to) => typeof to === "string");
    return isPlain ? { place, imports: imports as Imports } : undefined;
  } catch {
    return undefined;
  }
}

/** The browser reports a broken script better than we could, so that one stays apart. */
function lex(source: string): ReturnType<typeof parse> | undefined {
  try {
    return parse(source);
  } catch {
    return undefined;
  }
}

/** All on its first line, so that line numbers hold. A directive counts only if nothing comes before it. */
function asClassic(source: string): string {
  let directives = "";
  try {
    for (const { type, start, end } of tokenizer(source, { ecmaVersion: "latest" })) {
      if (type !== tokTypes.string && type !== tokTypes.semi) break;
      if (source.slice(start + 1, end - 1) === "use strict") directives = '"use strict";';
    }
  } catch {
    // It fails in the frame as it would from the server.
  }
  return `${directives}{const s=document.currentScript;if(s)s.src=s.getAttribute("${inlinedFrom}")}${source}`;
}

/** What `import.meta` would be at the module's own address. */
function metaOf(url: string): string {
  const own = `globalThis.location.origin+${JSON.stringify(url.replace(standIn, ""))}`;
  return String.raw`globalThis.Object({url:${own},resolve:s=>/^\.{0,2}\//.test(s)?new globalThis.URL(s,${own}).href:import.meta.resolve(s)})`;
}

/** Finds what a pack's pages, stylesheets and scripts want from outside. */

import { posix } from "node:path";
import * as jsonc from "jsonc-parser";
import { permissionsSchema } from "../../../schemas/manifest.ts";
import { sha256 } from "../../base/hash.ts";
import { megabyte } from "../../base/settings.ts";
import { isPage, isStylesheet } from "../media-type.ts";
import type { Reference } from "../pack/references.ts";
import { attributeOf, cssReferences, pageReferences, parsePage } from "../pack/references.ts";
import { folderOf, isOutsideUrl, isOwnUrl, pathOfUrl } from "../paths.ts";
import { decodeText } from "../text.ts";
import { isCdnHost, readAddress, toAddress } from "./cdn.ts";

interface Mention {
  file: string;
  line: number;
  /** Only an import map names it. It is a folder, whose files are known from the imports that use it. */
  mapped?: boolean;
}

/** A script of the entry page that no browser could run as it is. */
export interface Source {
  path: string;
  /** Where the page names it. */
  from: number;
  to: number;
}

export interface Needs {
  addresses: Record<string, Mention>;
  /** The names that the pack imports, or takes from an imported namespace. */
  names: string[];
  /** The keys of its import maps that lead to a file as it is, which a built module must then share. */
  provided: string[];
  sources: Source[];
  /** The origins that it names and that are no CDN's. */
  origins: string[];
  /** A digest of all its text, where what is made for it depends on that. */
  text?: string;
}

const mostScanned = 4 * megabyte;
export const isScript = (path: string): boolean => /\.(?:[cm]?js|jsx|tsx?)$/i.test(path);

/** The text of each page, stylesheet and script. */
export function readTexts(files: Iterable<[string, Uint8Array]>): Map<string, string> {
  const isText = ([path, bytes]: [string, Uint8Array]): boolean =>
    (isPage(path) || isStylesheet(path) || isScript(path)) &&
    bytes.length <= mostScanned &&
    !/(?:^|\/)node_modules\//.test(path);
  return new Map([...files].filter(isText).map(([path, bytes]) => [path, decodeText(bytes)]));
}

/** By pattern, since no lexer reads JSX or an import inside `<script type="text/babel">`. */
export function specifiersIn(code: string): { specifier: string; offset: number }[] {
  return [...code.matchAll(/(?<=\b(?:from|import)\s{0,9}\(?\s{0,9}["'`])[^\s"'`]+(?=["'`])/g)].map(
    (match) => ({ specifier: match[0], offset: match.index }),
  );
}

const isBare = (specifier: string): boolean => /^(?:@\/|@?[a-z0-9][\w.@/-]*$)/i.test(specifier);

/** The URLs in a script, with its simple constants filled in, as in `three@${VERSION}`. */
function urlsIn(code: string): Reference[] {
  const constant = (name: string): string | undefined =>
    new RegExp(`\\b${name}\\s*=\\s*["'\`]([\\w.@/-]+)["'\`]`).exec(code)?.[1];
  return [
    ...code.matchAll(
      /(?:https?:|wss?:|(?<=["'`(]))\/\/[a-z0-9][a-z0-9.-]*\.[a-z]{2,}(?::\d+)?(?:[/?](?:\$\{\w+\}|[^\s"'`<>\\){}])*)?/gi,
    ),
  ]
    .slice(0, 2000)
    .filter(
      ({ index }) =>
        !/(?:^|\n)\s*(?:\/\/|\/?\*)[^\n]*$|\s\/\/ [^\n"'`]*$/.test(
          code.slice(Math.max(0, index - 200), index),
        ),
    )
    .map(({ 0: typed, index }) => ({
      // What is worked out at run time leaves the folder that it is in.
      url: typed
        .replace(/\$\{(\w+)\}/g, (whole, name) => constant(name) ?? whole)
        .replace(/[^/]*\$(?:\{.*)?$/, "")
        .replaceAll("&amp;", "&"),
      offset: index,
    }));
}

/** What a library loads from a CDN by itself, when the pack has these words. */
const companions: [library: RegExp, words: RegExp, addresses: string[]][] = [
  [/plotly/, /choropleth|scattergeo/, ["cdn.plot.ly/world_110m.json", "cdn.plot.ly/un/world_110m.json"]],
  [/\/mathjax(?:@4[^/]*)?\/(?:tex|mml|startup)/, /^/, ["cdn.jsdelivr.net/npm/@mathjax/mathjax-newcm-font/"]],
];

export function scanPack(texts: Map<string, string>, entry: string): Needs {
  const needs: Needs = { addresses: {}, names: [], provided: [], sources: [], origins: [] };
  const origins = new Set<string>();
  const maps: [key: string, url: string][] = [];
  const imports: [specifier: string, file: string, offset: number][] = [];
  const note = (url: string, file: string, offset: number, mapped?: boolean): void => {
    const address = toAddress(url);
    if (address && readAddress(address))
      needs.addresses[address] ??= {
        file,
        line: texts.get(file)?.slice(0, offset).split("\n").length ?? 1,
        mapped,
      };
    const outside = isOutsideUrl(url) && URL.canParse(url, "https://pack") && new URL(url, "https://pack");
    if (outside && !isCdnHost(outside.host) && !/(?:^|\.)w3\.org$/.test(outside.host))
      origins.add(outside.origin);
  };
  const readScript = (code: string, file: string, start: number): void => {
    for (const { url, offset } of urlsIn(code)) note(url, file, start + offset);
    for (const { specifier, offset } of specifiersIn(code)) imports.push([specifier, file, start + offset]);
  };

  for (const [file, text] of [...texts].sort(([a], [b]) => Number(isScript(a)) - Number(isScript(b)))) {
    if (!text.includes("//") && !/\bimport\b/.test(text) && file !== entry) continue;
    const page = isPage(file) ? parsePage(text) : undefined;
    if (isScript(file)) readScript(text, file, 0);
    else
      for (const { url, offset, navigates } of page ? pageReferences(text, page) : cssReferences(text))
        if (!navigates) note(url, file, offset);
    for (const element of page?.elements.filter(({ tagName }) => tagName === "script") ?? []) {
      const { startOffset = 0, endOffset = 0 } = element.childNodes[0]?.sourceCodeLocation ?? {};
      const [code, type = ""] = [text.slice(startOffset, endOffset), attributeOf(element, "type")];
      if (type.startsWith("importmap")) {
        const { imports: top, scopes } = Object(jsonc.parse(code));
        for (const [key, url] of [top, ...Object.values(Object(scopes))].flatMap((map) =>
          Object.entries(Object(map)),
        )) {
          maps.push([key, String(url)]);
          note(String(url), file, startOffset + Math.max(0, code.indexOf(String(url))), key.endsWith("/"));
        }
      } else readScript(code, file, startOffset);
      const [src, place] = [attributeOf(element, "src"), element.sourceCodeLocation?.attrs?.src];
      if (file !== entry || type !== "module" || !src || !place || !isOwnUrl(src)) continue;
      const path = posix.join(folderOf(entry), pathOfUrl(src));
      needs.sources.push({ path, from: place.startOffset, to: place.endOffset });
    }
  }
  for (const [specifier, file, offset] of imports) {
    const [key, url] = maps.find(([one]) => one.endsWith("/") && specifier.startsWith(one)) ?? [];
    if (key && !maps.some(([one]) => one === specifier))
      note(url + specifier.slice(key.length), file, offset);
  }
  needs.sources = needs.sources.filter(({ path }) => {
    const code = texts.get(path);
    const importsPackages =
      maps.length === 0 &&
      /^import\b/m.test(code ?? "") &&
      imports.some(([specifier, file]) => file === path && isBare(specifier));
    return code !== undefined && (/\.(?:jsx|tsx?)$/i.test(path) || importsPackages);
  });
  needs.provided = maps
    .filter(([, url]) => readAddress(toAddress(url) ?? "pack")?.kind !== "module")
    .map(([key]) => key);
  needs.origins = [...origins]
    .filter((origin) => permissionsSchema.safeParse({ network: [origin] }).success)
    .slice(0, 30);

  const mentions = Object.entries(needs.addresses);
  if (mentions.length + needs.sources.length === 0) return needs;
  const all = [...texts.values()].join("\n");
  for (const [library, words, addresses] of companions) {
    const [, mention] = mentions.find(([address]) => library.test(address)) ?? [];
    if (mention && words.test(all)) for (const address of addresses) needs.addresses[address] ??= mention;
  }
  const kinds = mentions.map(([address]) => readAddress(address)?.kind);
  if (kinds.includes("module")) needs.names = importedNames(all);
  if (kinds.includes("tailwind") || needs.sources.length > 0)
    needs.text = sha256(JSON.stringify([entry, ...texts]));
  return needs;
}

function importedNames(code: string): string[] {
  const listed = [...code.matchAll(/\bimport\s*(?:[\w$]+\s*,\s*)?\{([^{}]*)\}/g)].flatMap(
    ([, list = ""]) => list.match(/(?<=^|,)\s*[a-z_$][\w$]*/gi) ?? [],
  );
  const taken = [...code.matchAll(/\bimport\s*\*\s*as\s+(\w+)/g)]
    .slice(0, 50)
    .flatMap(([, name]) => code.match(new RegExp(`(?<=\\b${name}\\.)[a-z_$][\\w$]*`, "gi")) ?? []);
  return [...new Set([...listed, ...taken].map((name) => name.trim()))].sort().slice(0, 2000);
}

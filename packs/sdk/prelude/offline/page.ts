/** The prelude of a carried pack. It starts in an empty document, and writes the pack's page into it. */

import { carriedOrigin, inertJson, pathOf, type Start } from "../../../../schemas/parcel.ts";
import { mendLibraryTags } from "../libraries.ts";
import { mendNavigation } from "../navigation.ts";
import { readNow } from "../network.ts";
import { startPage } from "../start.ts";
import { unpack } from "./unpack.ts";

declare const START: Start;

const { parts = [], page } = START.files[pathOf(START.url)] ?? {};
const here = (): string => location.href.split("#")[0] ?? "";

/** By the page's own import map, the most specific scope and key first. */
function link(specifier: string, from: string): string {
  const isPath = /^\.{0,2}\//.test(specifier) || URL.canParse(specifier);
  const name = isPath ? new URL(specifier, from).href : specifier;
  const longestFirst = <Value>(map: Record<string, Value> = {}): [string, Value][] =>
    Object.entries(map).sort(([a], [b]) => b.length - a.length);
  const scopes = longestFirst(page?.scopes).flatMap(([scope, map]) => (from.startsWith(scope) ? [map] : []));
  const [key, value] =
    [...scopes, page?.imports]
      .flatMap(longestFirst)
      .find(([one]) => one === name || (one.endsWith("/") && name.startsWith(one))) ?? [];
  if (!key && !isPath) return specifier;
  const url = addresses.resolve(key ? value + name.slice(key.length) : name);
  const file = files.find(url);
  return file ? files.addressOf(file) : url;
}

const { files, addresses } = unpack(START, { baseUrl: () => document.baseURI, link });
const loadable = (given: string): string => {
  const url = given.replace(/^blob:.*#(?=\/packs\/)/, carriedOrigin);
  return addresses.isOwn(url) ? files.loadable(addresses.resolve(url)) : url;
};

// Bundlers find their chunks from the address of the running script, or from the page's.
for (const [{ prototype }, name] of [
  [HTMLScriptElement, "src"],
  [HTMLLinkElement, "href"],
  [HTMLImageElement, "src"],
] as const) {
  const native = Object.getOwnPropertyDescriptor(prototype, name);
  Object.defineProperty(prototype, name, {
    ...native,
    get() {
      return files.original(native?.get?.call(this));
    },
  });
}
window.URL = new Proxy(URL, {
  construct: (Native, [url, base], target) =>
    Reflect.construct(
      Native,
      [url, base === "null" || String(base).startsWith(here()) ? START.url : base],
      target,
    ),
});
for (const name of ["pushState", "replaceState"] as const) {
  const native = History.prototype[name];
  History.prototype[name] = function (state, title, url) {
    native.call(this, state, title, url ? here() + new URL(url, START.url).hash : url);
  };
}
if (window.Worklet) {
  const { addModule } = Worklet.prototype;
  Worklet.prototype.addModule = async function (url, init) {
    return addModule.call(this, `data:text/javascript,${encodeURIComponent(readNow(String(url)))}`, init);
  };
}

function go(url: string): void {
  const [address = "", hash] = url.split("#");
  if (hash !== undefined && [START.url, document.baseURI].includes(address)) location.hash = hash;
  else if (files.find(url)) location.assign(files.loadable(url));
}

document.head.append(Object.assign(document.createElement("base"), { href: page?.base ?? START.url }));
// No link can be left to the browser, so every one counts as moved.
const onClick = mendNavigation({ ...addresses, reroot: () => "" }, go);
startPage({ ...addresses, reroot: loadable }, carriedOrigin + START.options.prefix, onClick);

// Imports name addresses and not blobs, so modules can import each other in a circle.
const imports = Object.values(START.files).flatMap((file) => {
  const url = files.addressOf(file);
  return /javascript|json/.test(file.type) ? [[url, files.loadable(url)]] : [];
});
// Code that is made in the page, as Babel makes it, imports by the page's own names.
for (const name of [
  ...Object.keys(page?.imports ?? {}),
  ...Object.keys(START.options.addresses ?? {}).map((address) => `https://${address}`),
])
  if (!name.endsWith("/")) imports.push([name, files.loadable(link(name, START.url))]);
const map = { type: "importmap", textContent: inertJson({ imports: Object.fromEntries(imports) }) };
document.head.appendChild(Object.assign(document.createElement("script"), map)).remove();
const write = document.write.bind(document);
if (START.options.addresses) mendLibraryTags({ reroot: loadable });
write(files.write(parts));

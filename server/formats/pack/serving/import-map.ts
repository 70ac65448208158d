/** A page's import map, read as a browser reads it (HTML, 8.1.5). Addresses are on a stand-in origin. */

export const standIn = "https://pack.invalid";

export type Imports = Record<string, string>;

const toUrl = (specifier: string, base: string): string | undefined =>
  URL.parse(specifier, /^\.{0,2}\//.test(specifier) ? base : undefined)?.href;

interface Resolver {
  resolve(specifier: string, from: string): string | undefined;
  /** Every specifier that leads to the address, as a key of the map. */
  keysFor(url: string): string[];
}

export function createResolver(imports: Imports, page: string): Resolver {
  const exact = new Map(
    Object.entries(imports).map(([key, to]) => [toUrl(key, page) ?? key, toUrl(to, page)]),
  );
  const folders = [...exact].filter(([key]) => key.endsWith("/")).sort(([a], [b]) => b.length - a.length);
  const resolve: Resolver["resolve"] = (specifier, from) => {
    const url = toUrl(specifier, from);
    const key = url ?? specifier;
    if (exact.has(key)) return exact.get(key);
    const folder = folders.find(([start]) => key.startsWith(start));
    return folder ? URL.parse(key.slice(folder[0].length), folder[1])?.href : url;
  };
  return {
    resolve,
    keysFor(url) {
      const keys = [...exact].flatMap(([key, to]) =>
        to === url || (to?.endsWith("/") && url.startsWith(to)) ? [key + url.slice(to.length)] : [],
      );
      return [...new Set([url, ...keys])]
        .filter((key) => resolve(key, page) === url)
        .map((key) => key.replace(standIn, ""));
    },
  };
}

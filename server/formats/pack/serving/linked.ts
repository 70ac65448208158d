/** Points a page, stylesheet or script at the version's own copies of what it would load from a CDN. */

import type { PreludeOptions } from "../../../../schemas/prelude.ts";
import { linkedPath } from "../../../../schemas/prelude.ts";
import { isCdnHost, toAddress } from "../../libraries/cdn.ts";
import { isScript, specifiersIn } from "../../libraries/scan.ts";
import type { Page, Reference } from "../references.ts";
import { attributeOf } from "../references.ts";
import type { Edit } from "./edits.ts";

/** The URL path that answers an outside URL, if one does. */
export type Linked = (url: string) => string | undefined;

/** A script's imports are written out, as a worker has no import map. All else that a script loads, the prelude sees. */
export function linkEdits(
  path: string,
  text: string,
  page: Page | undefined,
  references: Reference[],
  linked: Linked,
): Edit[] {
  const loaded = isScript(path)
    ? specifiersIn(text).map(({ specifier, offset }): Reference => ({ url: specifier, offset }))
    : references;
  const edits = loaded.flatMap(({ url, offset, navigates }): Edit[] => {
    const insert = navigates ? undefined : linked(url);
    const typed = [url, url.replaceAll("&", "&amp;"), url.replaceAll("&", "&#038;")].find((one) =>
      text.startsWith(one, offset),
    );
    return insert && typed ? [{ offset, remove: typed.length, insert }] : [];
  });
  // No policy stops a hint from opening a connection.
  for (const element of page?.elements ?? []) {
    const place = element.sourceCodeLocation?.attrs?.rel;
    const host = URL.parse(attributeOf(element, "href") ?? "", "https://pack")?.host ?? "";
    if (place && /preconnect|dns-prefetch/i.test(attributeOf(element, "rel") ?? "") && isCdnHost(host))
      edits.push({ offset: place.startOffset, remove: place.endOffset - place.startOffset, insert: "" });
  }
  return edits;
}

/** The addresses as entries of an import map. */
export function linkedImports({
  addresses = {},
  prefix,
}: Pick<PreludeOptions, "addresses" | "prefix">): Record<string, string> {
  const modules = Object.entries(addresses).filter(([address, path]) =>
    address.endsWith("/") ? path.endsWith("/") : /\.(?:m?js|json)$/.test(path),
  );
  return Object.fromEntries(
    modules.flatMap(([address, path]) =>
      ["https", "http"].map((scheme) => [`${scheme}://${address}`, prefix + path]),
    ),
  );
}

/** A browser maps a specifier only once, so a map's own values are linked too, and its folders spelled out file by file. */
export function linkSpecifiers(
  map: Record<string, unknown>,
  { addresses = {}, prefix }: Pick<PreludeOptions, "addresses" | "prefix">,
): Record<string, unknown> {
  const entries = Object.entries(map).flatMap(([key, url]): [string, unknown][] => {
    const folder = key.endsWith("/") && toAddress(String(url));
    const inside = Object.entries(addresses).filter(
      ([address]) =>
        folder &&
        address.startsWith(folder) &&
        !address.endsWith("/") &&
        !Object.hasOwn(map, key + address.slice(folder.length)),
    );
    const path = typeof url === "string" ? linkedPath(addresses, url) : undefined;
    return [
      [key, path ? prefix + path : url],
      ...inside.map(([address, file]): [string, string] => [
        key + address.slice(String(folder).length),
        prefix + file,
      ]),
    ];
  });
  return Object.fromEntries(entries);
}

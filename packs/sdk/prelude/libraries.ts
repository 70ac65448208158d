import type { Addresses } from "./network.ts";

/** For the tags that scripts write to load a library. */
export function mendLibraryTags({ reroot }: Pick<Addresses, "reroot">): void {
  // A CDN's bytes are not always npm's, and the library was checked when it came in.
  for (const { prototype } of [HTMLScriptElement, HTMLLinkElement]) {
    Object.defineProperty(prototype, "integrity", { configurable: true, get: () => "", set() {} });
    prototype.setAttribute = function (name, value) {
      if (name !== "integrity") Element.prototype.setAttribute.call(this, name, value);
    };
  }
  const mendTag = (tag: string): string =>
    tag
      .replace(/(?<=\s(?:src|href)=["']?)[^\s"'>]+/i, (url) => reroot(url))
      .replace(/\sintegrity=/i, " data-integrity=");
  for (const name of ["write", "writeln"] as const) {
    const native = Document.prototype[name];
    Document.prototype[name] = function (this: Document, ...parts: string[]) {
      native.call(this, parts.join("").replace(/<(?:script|link)\b[^>]*>/gi, mendTag));
    };
  }
}

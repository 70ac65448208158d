/** What a document can refer to in the rest of its site. Each index is made when it is first needed. */
import { posix } from "node:path";
import { chooseSlugs, listDocuments, listFiles, nameOf, readText, type Tree, toSlug } from "./site.ts";

export interface Neighbours {
  files(): string[];
  /** The files whose paths end like this, in any letter case. */
  endingIn(path: string): string[];
  slugOf(path: string): string | undefined;
  /** The documents that a built site would serve under this last part of an address. */
  servedAs(name: string): string[];
  labelled(label: string): { path: string; words?: string } | undefined;
}

function once<Value>(make: () => Value): () => Value {
  let value: Value | undefined;
  return () => (value ??= make());
}

function indexBy(paths: string[], keysOf: (path: string) => string[]): Map<string, string[]> {
  const index = new Map<string, string[]>();
  for (const path of paths)
    for (const key of new Set(keysOf(path))) index.set(key, [...(index.get(key) ?? []), path]);
  return index;
}

const label =
  /^\(([^\s()]+)\)=\s*\n#+ (.*)|^#+ (.*?) *\{#([\w:.-]+)|^(?:\(|:(?:name|label): *|#\| label: *)([\w:.-]+)|\{#([\w:.-]+)/gm;

export function findNeighbours(tree: Tree, root: string, slugs: Map<string, string>): Neighbours {
  const files = once(() => listFiles(tree, root));
  const documents = once(() => listDocuments(tree, root));
  const texts = once(
    () =>
      new Map(
        documents().map((path) => [
          path,
          /\.(?:docx|ipynb)$/i.test(path) ? "" : (readText(tree, path) ?? ""),
        ]),
      ),
  );
  const byName = once(() => indexBy(files(), (path) => [posix.basename(path).toLowerCase()]));
  const everySlug = once(() => chooseSlugs(documents(), [], slugs));
  const byAddress = once(() =>
    indexBy(documents(), (path) => {
      const head = texts().get(path)?.slice(0, 2000) ?? "";
      const given = [...head.matchAll(/^(?:slug|permalink|url|id) *[:=] *["']?([^"'\n]+)/gm)];
      const names = [
        nameOf(path),
        nameOf(path).replace(/^\d+[-_.] ?/, ""),
        ...given.map(([, url = ""]) => nameOf(url)),
      ];
      return names.map(toSlug);
    }),
  );
  const labels = once(() => {
    const found = new Map<string, { path: string; words?: string }>();
    for (const [path, text] of texts())
      for (const [, above, heading, words, id, name, other] of text.matchAll(label))
        found.set(above ?? id ?? name ?? other ?? "", { path, words: heading ?? words });
    return found;
  });
  return {
    files,
    endingIn: (path) =>
      (byName().get(posix.basename(path).toLowerCase()) ?? []).filter((one) =>
        `/${one}`.toLowerCase().endsWith(`/${path}`.toLowerCase()),
      ),
    slugOf: (path) => slugs.get(path) ?? everySlug().get(path),
    servedAs: (name) => byAddress().get(toSlug(name)) ?? [],
    labelled: (name) => labels().get(name),
  };
}

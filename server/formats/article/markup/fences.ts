import type * as Mdast from "mdast";
import { component, rewrite } from "../tree/nodes.ts";

/** Reads what follows a fence's language, as in `js title="a.js" {2,4-6}`, and makes `mermaid` a diagram. */
export function placeFences(tree: Mdast.Root): void {
  rewrite<Mdast.RootContent>(tree, (node) => {
    if (node.type !== "code") return node;
    if (node.lang?.toLowerCase() === "mermaid") return component("Diagram", {}, [node], node);
    const info = `${node.lang ?? ""} ${node.meta ?? ""}`;
    const [named = "", ...forms] =
      /(?:^|[\s{])(?:title|filename|file)=(?:\{?"([^"]*)"|\{?'([^']*)'|“([^”]*)”|([^\s}]+))/.exec(info) ?? [];
    const title = forms.find(Boolean);
    const marked =
      /\{([\d\s,-]+)\}|(?:hl_lines|highlight)=\{?["']([\d\s,-]+)["']/
        .exec(info.replace(named, ""))
        ?.slice(1)
        .find(Boolean) ?? "";
    const lines = [...marked.matchAll(/(\d+)(?:\s*-\s*(\d+))?/g)].map(([, from, to = from]) => [
      Number(from),
      Number(to),
    ]);
    if (!title && lines.length === 0) return node;
    const lang = /^[\w+#-]+(?![\w=])/.exec(info)?.[0] ?? "text";
    return component("Listing", { title, lines }, [{ ...node, lang }], node);
  });
}

/** GFM looks for an address at every word, twice. These leave out the searches that cannot succeed. */
import type * as Mdast from "mdast";
import type { Extension as TreeExtension } from "mdast-util-from-markdown";
import type { Extension } from "micromark-util-types";
import { SKIP, visit } from "../tree/visit.ts";

const signs = { emailAutolink: /@/, wwwAutolink: /www\./i, protocolAutolink: /:\/\// };

export function forText(syntax: Extension, text: string): Extension {
  const idle = Object.entries(signs).flatMap(([name, sign]) => (sign.test(text) ? [] : [name]));
  const constructs = Object.entries(syntax.text ?? {}).flatMap(([code, all = []]) => {
    const kept = [all].flat().filter(({ name = "" }) => !idle.includes(name));
    return kept.length > 0 ? [[code, kept]] : [];
  });
  return { ...syntax, text: Object.fromEntries(constructs) };
}

function mayHoldAddress(tree: Mdast.Root): boolean {
  let found = false;
  visit(tree, (node) => {
    found ||= node.type === "text" && /@|www\.|:\/\//i.test(node.value);
    return node.type === "link" ? SKIP : !found;
  });
  return found;
}

export function whereNeeded(extension: TreeExtension): TreeExtension {
  if (!extension.enter?.literalAutolink) return extension;
  return {
    ...extension,
    transforms: extension.transforms?.map(
      (find) => (tree) => (mayHoldAddress(tree) ? find(tree) : undefined),
    ),
  };
}

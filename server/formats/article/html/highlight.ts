import type * as Hast from "hast";
import { toString as textOf } from "hast-util-to-string";
import { createMemo } from "../tree/memo.ts";
import { componentNode } from "../tree/nodes.ts";
import { visit } from "../tree/visit.ts";

/** Beyond this, code is shown plain: colouring costs more than everything else in a compile. */
const mostCharacters = 300_000;

const coloured = createMemo();

/** Colours fenced code in a language that Shiki knows, for both themes at once. */
export async function highlightCode(tree: Hast.Root): Promise<void> {
  const blocks: { pre: Hast.Element; language: string; code: string }[] = [];
  visit(tree, "element", (pre) => {
    const [code] = pre.children;
    if (pre.tagName !== "pre" || pre.children.length > 1 || code?.type !== "element") return;
    const language = /(?:^|,)language-\{?\.?([\w+#-]+)/
      .exec(String(code.properties.className))?.[1]
      ?.toLowerCase();
    if (language && code.children.every(({ type }) => type === "text"))
      blocks.push({ pre, language, code: textOf(code).replace(/\r?\n$/, "") });
  });
  if (blocks.length === 0) return;

  const { bundledLanguages } = await import("shiki");
  let room = mostCharacters;
  for (const { pre, language, code } of blocks) {
    if (!Object.hasOwn(bundledLanguages, language) || code.length > room) continue;
    room -= code.length;
    const key = `${language} ${code}`;
    const html = coloured.get(key) ?? (await colour(code, language));
    coloured.set(key, html);
    pre.children = [componentNode("Code", { html, language })];
  }
}

async function colour(code: string, lang: string): Promise<string> {
  const html = await (await import("shiki")).codeToHtml(code, {
    lang,
    themes: { light: "github-light-high-contrast", dark: "github-dark-default" },
    defaultColor: "light-dark()",
    tokenizeMaxLineLength: 1000,
  });
  // Only the lines are kept, and of each token only the one declaration that serves both themes.
  return html
    .slice(html.indexOf("<code>") + 6, html.lastIndexOf("</code>"))
    .replace(/(<span style="[^"]*?);--shiki-[^"]*/g, "$1");
}

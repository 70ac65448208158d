import type * as Hast from "hast";
import { toString as textOf } from "hast-util-to-string";
import type { BundledLanguage, Highlighter } from "shiki";
import { createMemo } from "../tree/memo.ts";
import { componentNode } from "../tree/nodes.ts";
import { visit } from "../tree/visit.ts";

/** Beyond this, code is shown plain: colouring costs more than everything else in a compile. */
const mostCharacters = 300_000;

const coloured = createMemo();

/** Colours fenced code in a language that Shiki knows, for both themes at once. Says what kind of fences it found. */
export async function highlightCode(tree: Hast.Root): Promise<"code" | "diagrams" | undefined> {
  let found: "code" | "diagrams" | undefined;
  const blocks: { pre: Hast.Element; language: string; code: string; marked: number[][] }[] = [];
  visit(tree, "element", (pre, _, parent) => {
    const holder = parent?.type === "element" ? parent.data?.use : undefined;
    if (pre.tagName === "pre") found = holder?.name === "Diagram" ? "diagrams" : (found ?? "code");
    const marked = (holder?.name === "Listing" ? holder.props.lines : []) as number[][];
    const [code] = pre.children;
    if (pre.tagName !== "pre" || pre.children.length > 1 || code?.type !== "element") return;
    const language = /(?:^|,)language-\{?\.?([\w+#-]+)/
      .exec(String(code.properties.className))?.[1]
      ?.toLowerCase();
    if (language && holder?.name !== "Diagram" && code.children.every(({ type }) => type === "text"))
      blocks.push({ pre, language, marked, code: textOf(code).replace(/\r?\n$/, "") });
  });
  if (blocks.length === 0) return found;

  const { bundledLanguages } = await import("shiki");
  let room = mostCharacters;
  for (const { pre, language, code, marked } of blocks) {
    const known = Object.hasOwn(bundledLanguages, language);
    if ((!known && marked.length === 0) || code.length > room) continue;
    room -= code.length;
    const key = `${language} ${code}`;
    const html = coloured.get(key) ?? (await colour(code, known ? language : "text"));
    coloured.set(key, html);
    let line = 0;
    const shown = html.replace(/<span class="line"/g, (opening) => {
      line++;
      return marked.some(([from = 0, to = 0]) => from <= line && line <= to)
        ? '<span class="line highlighted"'
        : opening;
    });
    pre.children = [componentNode("Code", { html: shown, language })];
  }
  return found;
}

const themes = { light: "github-light-high-contrast", dark: "github-dark-default" };
/** Shiki's own `codeToHtml` loads the themes again for each listing, and then parses them again. */
let highlighter: Promise<Highlighter> | undefined;

async function colour(code: string, lang: string): Promise<string> {
  const { createHighlighter, guessEmbeddedLanguages } = await import("shiki");
  highlighter ??= createHighlighter({ themes: Object.values(themes), langs: [] });
  const shiki = await highlighter;
  await shiki.loadLanguage(lang as BundledLanguage);
  await shiki.loadLanguage(...(guessEmbeddedLanguages(code, lang, shiki as never) as BundledLanguage[]));
  const html = shiki.codeToHtml(code, {
    lang,
    themes,
    defaultColor: "light-dark()",
    tokenizeMaxLineLength: 1000,
  });
  // Only the lines are kept, and of each token only the one declaration that serves both themes.
  return html
    .slice(html.indexOf("<code>") + 6, html.lastIndexOf("</code>"))
    .replace(/(<span style="[^"]*?);--shiki-[^"]*/g, "$1");
}

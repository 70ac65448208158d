import type * as Hast from "hast";
import katex from "katex";
import "katex/contrib/mhchem";
import { limitGrowth } from "../tree/growth.ts";
import { createMemo } from "../tree/memo.ts";
import type { Report } from "../tree/report.ts";
import { visit } from "../tree/visit.ts";
import { definesMacro } from "./macros.ts";

const typeset = createMemo();

/** What LaTeX has and KaTeX lacks. Each would otherwise cost the whole formula. */
const supplied = {
  "\\label": "\\@firstoftwo{}{#1}",
  "\\DeclareMathOperator": "\\@ifstar\\@operatorWithLimits\\@operator",
  "\\@operator": "\\gdef#1{\\operatorname{#2}}",
  "\\@operatorWithLimits": "\\gdef#1{\\operatorname*{#2}}",
  "\\ensuremath": "#1",
  "\\mbox": "\\text{#1}",
  "\\require": "\\@firstoftwo{}{#1}",
};

/** About as many signs as fit across a phone. */
const mostSigns = 18;

function forKatex(tex: string): string {
  return (
    tex
      // KaTeX refuses to define a name that it has, such as \R, or to redefine one that it lacks.
      .replace(
        /\\(?:re)?newcommand\*?\s*(?:\{\s*(\\[a-z]+)\s*\}|(\\[a-z]+))/gi,
        "\\providecommand{$1$2}{}\\renewcommand{$1$2}",
      )
      // TeX would take the rest of "50% of x" for a comment.
      .replace(/(?<=\d)%(?!\n)/g, "\\%")
  );
}

/** Whether a part of it that no line break can divide may be wider than the column. */
function isLong(html: string): boolean {
  const [, ...parts] = html.split('<span class="base">');
  return parts.some((part) => part.replace(/<[^>]*>|\u200b/g, "").length > mostSigns);
}

/** Typesets every formula. One that KaTeX cannot read is shown as typed. Says whether there were any. */
export function typesetMaths(tree: Hast.Root, report: Report): boolean {
  // Shared, so that a definition holds for the rest of the article.
  const macros = { ...supplied };
  const grow = limitGrowth("formulas", 60e6);
  let found = false;
  let plain = true;
  visit(tree, "element", (node) => {
    if (node.data?.use?.name !== "Maths") return;
    const { props } = node.data.use;
    found = true;
    try {
      const options = {
        displayMode: Boolean(props.display),
        macros,
        globalGroup: true,
        strict: false,
        trust: false,
        maxSize: 20,
        maxExpand: 1000,
      };
      const tex = String(props.tex);
      // Once a formula may have defined a macro, those after it can no longer be known by their text alone.
      plain &&= !definesMacro(tex);
      const key = `${options.displayMode} ${tex}`;
      const html = (plain ? typeset.get(key) : undefined) ?? katex.renderToString(forKatex(tex), options);
      if (plain) typeset.set(key, html);
      props.html = html;
      if (!props.display && isLong(html)) props.long = true;
      if (definesMacro(tex) && !html.includes('<span class="base">'))
        Object.assign(node, { tagName: "span", properties: { hidden: true }, children: [], data: undefined });
    } catch (error) {
      const reason = error instanceof katex.ParseError ? error.rawMessage : "it is nested too deeply";
      report.warn(
        "bad-maths",
        `This formula is shown as typed, because it cannot be typeset: ${reason}. If it is not maths, write \\$ for a dollar sign.`,
        node.position?.start,
      );
    }
    grow(String(props.html).length, node.position?.start);
  });
  return found;
}

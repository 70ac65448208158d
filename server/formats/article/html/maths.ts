import type * as Hast from "hast";
import katex from "katex";
import { limitGrowth } from "../tree/growth.ts";
import { createMemo } from "../tree/memo.ts";
import type { Report } from "../tree/report.ts";
import { visit } from "../tree/visit.ts";

const typeset = createMemo();

/** Typesets every formula. One that KaTeX cannot read is shown as typed. Says whether there were any. */
export function typesetMaths(tree: Hast.Root, report: Report): boolean {
  // Shared, so that a \gdef holds for the rest of the article.
  // KaTeX has no \label, which would otherwise cost the whole formula.
  const macros = { "\\label": "\\@firstoftwo{}{#1}" };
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
        strict: false,
        trust: false,
        maxSize: 20,
        maxExpand: 1000,
      };
      const tex = String(props.tex);
      // Once a formula may have defined a macro, those after it can no longer be known by their text alone.
      plain &&= !/\\(?:[gxe]?def|global|let|(?:re)?newcommand|providecommand)/.test(tex);
      const key = `${options.displayMode} ${tex}`;
      props.html = (plain ? typeset.get(key) : undefined) ?? katex.renderToString(tex, options);
      if (plain) typeset.set(key, String(props.html));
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

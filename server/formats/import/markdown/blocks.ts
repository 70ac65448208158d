/** Goes through a text by lines: sets code aside, and converts what other tools put between fences. */

import { findDocument, include } from "../addresses.ts";
import { splitFrontMatter } from "../front-matter.ts";
import { keep, type Work } from "../work.ts";
import { block, callout, details, fence } from "../write.ts";
import { convertCode } from "./code.ts";
import { convertDiv } from "./divs.ts";
import { closerOf, fenceLine } from "./fenced.ts";
import { dedent, indentOf, prefixed } from "./lines.ts";
import { convertDirective, isDirective } from "./myst-directives.ts";
import { embeddedPart } from "./obsidian.ts";

const templateCode =
  /^\s*(?:\{%-? *(highlight|codeblock) *(\S*).*%\}|\{\{[<%] *(highlight|mermaid|code) *"?([\w+#-]*)(?![^}]*\/[>%]).*[>%]\}\})\s*$/;

export function convertBlocks(work: Work, text: string): string {
  const lines = text.split("\n");
  const convert = (inner: string): string => convertBlocks(work, inner);
  const out: string[] = [];
  let [listIndent, openTags, inCode] = [0, 0, false];
  for (let index = 0; index < lines.length; index++) {
    const line = lines[index] ?? "";
    const indent = /^[ \t]*/.exec(line)?.[0] ?? "";
    const until = (ends: (next: string) => boolean): number => {
      let end = index + 1;
      while (end < lines.length && !ends(lines[end] ?? "")) end++;
      return end;
    };
    const between = (end: number): string => lines.slice(index + 1, end).join("\n");
    const put = (converted: string, last: number, lead = indent): void => {
      const inside = prefixed(lead.replace(/\S/g, " "), converted);
      out.push(lead.trim() ? lead + inside.trimStart() : inside);
      index = last;
    };
    if (!line.trim()) {
      const codeGoesOn =
        inCode && indentOf(lines[until((next) => next.trim() !== "")] ?? "") >= listIndent + 4;
      out.push(codeGoesOn ? keep(work, line) : line);
      continue;
    }
    inCode =
      indentOf(line) >= listIndent + 4 &&
      openTags <= 0 &&
      (inCode || !lines[index - 1]?.trim()) &&
      !(listIndent > 0 && /^\s*(?:[-*+] |\d+\. |```|!\[)/.test(line));
    if (inCode) {
      out.push(keep(work, line));
      continue;
    }
    const item = /^[ \t]*(?:(?:[-*+:]|\d+[.)])[ \t]+|\[\^[^\]]+\]:)/.exec(line)?.[0];
    if (item) listIndent = Math.max(item.replaceAll("\t", "    ").length, indentOf(line) + 2);
    else if (!indent && !lines[index - 1]?.trim()) listIndent = 0;

    const [, lead = "", marks, info = ""] = fenceLine.exec(line) ?? [];
    const template = templateCode.exec(line);
    const templateEnd =
      template &&
      until((next) => new RegExp(`(?:end|/ *)${template[1] ?? template[3]} *-?[%>]\\}`).test(next));
    const admonition = /^\s*(!!!|\?\?\?\+?) +([\w-]+)(?: +"?(.*?)"?)? *$/.exec(line);
    const included =
      /^\s*(?:\{\{< *include +"?([^\s"]+)"? *>\}\}|\{%-? *include(?:_relative)? +(\S+\.md) *-?%\})\s*$/.exec(
        line,
      );
    const embed = /^\s*!\[\[([^\]|#]+)(?:#([^\]|]+))?(?:\|[^\]]*)?\]\]\s*$/.exec(line);
    const note = embed && !/\.(?!md$)\w{2,10}$/.test(embed[1] ?? "") && findDocument(work, embed[1] ?? "");

    if (marks) {
      const end = closerOf(lines, index);
      const fenced = { opener: line, info: info.trim(), body: dedent(between(end), lead.length), convert };
      const converted = isDirective(work, fenced.info, marks)
        ? convertDirective(work, fenced)
        : (marks[0] === ":" ? convertDiv : convertCode)(work, fenced);
      if (converted === undefined) out.push(keep(work, lines.slice(index, end + 1).join("\n")));
      else put(converted, end, lead);
      index = end;
    } else if (template && templateEnd && templateEnd < lines.length)
      put(
        fence(
          work,
          template[3] === "mermaid" ? "mermaid" : (template[2] ?? template[4] ?? ""),
          dedent(between(templateEnd), indent.length),
        ),
        templateEnd,
      );
    else if (/^\s*>/.test(line)) {
      const end = until((next) => !/^\s*>/.test(next));
      const quoted = lines
        .slice(index, end)
        .map((one) => one.replace(/^\s*> ?/, ""))
        .join("\n");
      // Themes for Jekyll colour a quotation by a class on the line below it.
      const kind = /^\s*\{: *\.(?:prompt|block|notice)-+(\w+) *\}\s*$/.exec(lines[end] ?? "")?.[1];
      if (kind) put(callout(work, kind, undefined, convert(quoted)), end);
      else
        put(
          `${prefixed("> ", convert(quoted).replace(/^\n+|\n+$/g, ""))}${quoted.endsWith("\n") ? "\n>" : ""}`,
          end - 1,
        );
    } else if (admonition) {
      const [, sign, kind = "", title] = admonition;
      const end = until((next) => next.trim() !== "" && indentOf(next) <= indentOf(line));
      const inside = convert(dedent(between(end)));
      put(
        sign === "!!!" ? callout(work, kind, title, inside) : details(work, title ?? kind, inside),
        end - 1,
      );
    } else if (included)
      put(
        block(
          include(work, included[1] ?? included[2] ?? "", (inner) => convert(splitFrontMatter(inner).body)),
        ),
        index,
      );
    else if (note)
      put(
        block(
          include(work, `/${note}`, (inner) => convert(embeddedPart(splitFrontMatter(inner).body, embed[2]))),
        ),
        index,
      );
    else if (/^\s*<!--(?!.*-->)/.test(line) && until((next) => next.includes("-->")) < lines.length) {
      const end = until((next) => next.includes("-->"));
      out.push(keep(work, lines.slice(index, end + 1).join("\n")));
      index = end;
    } else if (work.dialect !== "myst" || !/^(?:% |%$|\+\+\+)/.test(line)) {
      if (/^\s*(?:<|\{\{[<%]|\{%)/.test(line))
        openTags = Math.max(
          0,
          openTags +
            (line.match(/<(?:div|figure|table|details|center|section|ul|ol|[A-Z]\w+)\b(?![^<>]*\/>)/g)
              ?.length ?? 0) -
            (line.match(/<\/(?:div|figure|table|details|center|section|ul|ol|[A-Z]\w+)>/g)?.length ?? 0),
        );
      out.push(line);
    }
  }
  return out.join("\n");
}

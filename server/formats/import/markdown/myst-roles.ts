/** MyST's roles, targets and substitutions. */
import { quote } from "../../../base/diagnostics.ts";
import { findDocument, titleOfDocument } from "../addresses.ts";
import { keep, noCounterpart, restore, type Work, warn } from "../work.ts";
import { anchor, link, plain } from "../write.ts";

/** A mention of a label, in this document or another of its site. */
export function mention(work: Work, id: string, words?: string): string {
  const own = work.labels.get(id);
  if (own) return words ? link(words, `#${own.anchor}`) : own.mention;
  const other = work.neighbours.labelled(id);
  const slug = other && work.neighbours.slugOf(other.path);
  if (slug)
    return link(
      words ?? other.words ?? titleOfDocument(work, other.path),
      `/articles/${slug}#${other.words ? id : ""}`.replace(/#$/, ""),
    );
  warn(
    work,
    "unknown-label",
    `Nothing in the document or its site has the label ${quote(id)}, so only its words are kept.`,
    id,
  );
  return words ?? id.replace(/^(?:sec|fig|tbl|eq)[-:]/, "").replace(/[-_]/g, " ");
}

function convertRole(work: Work, name: string, content: string, typed: string): string {
  const [, words, target = content] = /^(.*?)\s*<([^<>]+)>$/s.exec(content) ?? [];
  if (name.startsWith("cite") || name === "footcite") {
    work.cites = true;
    const keys = content
      .replace(/\{[^}]*\}/g, "")
      .split(/\s*[,;]\s*/)
      .map((key) => `@${key.trim()}`);
    return keep(work, name.startsWith("cite:t") ? keys.join(", ") : `[${keys.join("; ")}]`);
  }
  if (/^(?:prf:)?ref$|^(?:numref|eq|any)$/.test(name)) {
    const own = name === "eq" && /^\[@(eq:.*)\]$/.exec(work.labels.get(target)?.mention ?? "");
    return own
      ? keep(work, `\\eqref{${own[1]}}`)
      : mention(work, target, /%s|\{number\}/.test(words ?? "") ? undefined : words);
  }
  if (name === "doc" || name === "download") {
    const path = name === "doc" && findDocument(work, target);
    return link(words ?? (path ? titleOfDocument(work, path) : target), target);
  }
  if (name === "math") return keep(work, `$${content}$`);
  const element = /^(?:sub|sup)(?=$|script|erscript)|^(?:kbd|u|del)$/.exec(name)?.[0];
  if (element) return `<${element}>${content}</${element}>`;
  if (/^(?:term|abbr|guilabel|menuselection|index|bdg.*)$/.test(name)) return words ?? content;
  if (
    /^(?:py:|c:|cpp:)|^(?:code|file|command|samp|class|func|meth|mod|attr|obj|data|exc|option|envvar)$/.test(
      name,
    )
  )
    return keep(work, `\`${words ?? target.replace(/^~(?:.*\.)?/, "")}\``);
  noCounterpart(work, `the role {${name}}`, typed);
  return words ?? content;
}

export function convertRoles(work: Work, text: string): string {
  const { substitutions, myst } = work.fields;
  const values: Record<string, unknown> = { ...Object(substitutions), ...Object(Object(myst).substitutions) };
  return text
    .replace(/\{\{ *(\w+) *\}\}/g, (typed, name) =>
      Object.hasOwn(values, name) ? String(values[name]).trim() : typed,
    )
    .replace(/^[ \t]*\(([^\s()]+)\)=[ \t]*(?:\n+(#+ +)(.*))?$/gm, (_, id, marks, words) => {
      work.labels.set(id, { mention: link(plain(work, words) || id, `#${id}`), anchor: id });
      return marks ? `${marks}${words.trim()} ${keep(work, `{#${id}}`)}` : `${anchor(id)}\n`;
    })
    .replace(/\{([a-z][\w:+-]*)\}((?:\ufdd0\d+\ufdd1\n?)*\ufdd0\d+\ufdd1)/g, (typed, name, kept) => {
      const [, , content, after] = /^(`+)(.*?)\1(.*)$/s.exec(restore(work, kept)) ?? [];
      return content
        ? convertRole(work, name, content.trim().replace(/\s+/g, " "), typed) +
            (after ? keep(work, after) : "")
        : typed;
    });
}

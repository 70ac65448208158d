/** Obsidian's links, embeds and marks. Its callouts are ours already. */
import { posix } from "node:path";
import { slug as toAnchor } from "github-slugger";
import { isPicture } from "../addresses.ts";
import { readText } from "../site.ts";
import type { Work } from "../work.ts";
import { anchor, isFilm, isSound, link, picture, player } from "../write.ts";
import { substitute } from "./lines.ts";

/** The section or block of a note that `![[note#part]]` shows. */
export function embeddedPart(text: string, part?: string): string {
  if (!part) return text;
  if (part.startsWith("^"))
    return (
      text
        .split(/\n\s*\n/)
        .find((one) => one.includes(part))
        ?.replace(part, "") ?? text
    );
  const headings = [...text.matchAll(/^(#+) +(.*)$/gm)];
  const start = headings.find(([, , words = ""]) => toAnchor(words.trim()) === toAnchor(part));
  const end =
    start &&
    headings.find((one) => one.index > start.index && (one[1]?.length ?? 0) <= (start[1]?.length ?? 0));
  return text.slice(start?.index, end?.index);
}

function convertWikiLink(work: Work, embeds: boolean, inside: string): string {
  const [target = "", ...more] = inside.split(/\\?\|/).map((part) => part.trim());
  const [name = "", ...parts] = target.split("#");
  const width = more.map((part) => /^(\d+)(?:x\d+)?$/.exec(part)?.[1]).find(Boolean);
  if (embeds && isPicture(name))
    return picture(work, {
      src: name,
      width,
      alt: more.find((part) => !/^(?:\d+(?:x\d+)?|center|left|right)$/.test(part)),
    });
  if (embeds && (isFilm(name) || isSound(name))) return player(name);
  const words =
    more[0] ||
    [posix.basename(name), ...parts.filter((part) => !part.startsWith("^"))].filter(Boolean).join(" > ") ||
    target;
  return link(
    words,
    `${name.replace(/[%?]/g, encodeURIComponent)}${parts.length > 0 ? `#${toAnchor(parts.at(-1) ?? "")}` : ""}`,
  );
}

/** In a vault, the end of a line is a break, unless its settings say otherwise. */
function breakLines(work: Work, text: string): string {
  if (/"strictLineBreaks": *true/.test(readText(work.tree, `${work.root}.obsidian/app.json`) ?? ""))
    return text;
  return text.replace(
    /^(?![ \t>]*(?:[#|<\ufdd0]|\[!|[-=*_]{3}|\[[^\]]*\]:))(.*[^\s\\>])(?=\n[ \t>]*(?![-*+] |\d+[.)] |[-=]{3})[^\s#|<>\ufdd0])/gm,
    "$1  ",
  );
}

export function convertObsidian(work: Work, text: string): string {
  const inVault = work.dialect === "obsidian";
  const linked = substitute(
    text,
    /(^#+ .*\S *\[\[[\w.-]+\]\] *$)|(?<!\\)(!?)\[\[((?:[^[\]\n]|\[[^[\]\n]*\])+)\]\](?!\()/gm,
    (whole = "", heading, bang, inside = "") => {
      // After a heading, it is that heading's anchor, unless the vault has such a note.
      if (heading)
        return heading.replace(/\[\[([\w.-]+)\]\] *$/, (typed, name) =>
          inVault && work.neighbours.endingIn(`${name}.md`).length > 0
            ? convertWikiLink(work, false, name)
            : typed,
        );
      return inVault ||
        (bang && isPicture(inside.split("|")[0] ?? "")) ||
        work.neighbours.endingIn(`${inside.split(/[|#]/)[0]}.md`).length > 0
        ? convertWikiLink(work, Boolean(bang), inside)
        : whole;
    },
  );
  const marked = linked.replace(/(?<![=\w/+])==(?=[^\s=])([^\n]*?[^\s=])==(?![=\w])/g, "<mark>$1</mark>");
  if (!inVault) return marked;
  const plain = marked
    .replace(/%%.*?%%/gs, "")
    .replace(/(?<!=)==(?=[^\s=])([^\n=]+)==(?!=)/g, "<mark>$1</mark>")
    .replace(/(?<=^|\s)\^([a-z\d-]+) *$/gim, (_, id) => anchor(id.toLowerCase()))
    .replace(/!\[([^\]|]*)\|? *(?<![^[| ])(\d+)(?:x\d+)?\]\(<?([^()<>]+)>?\)/g, (_, alt, width, src) =>
      picture(work, { src, alt, width }),
    )
    // Obsidian lets a table follow a line of text.
    .replace(/^([^|\s].*)\n(?=\|.*\n\|[ :|-]+$)/gm, "$1\n\n");
  return breakLines(work, plain);
}

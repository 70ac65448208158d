/** What shortcodes and Liquid tags mean. Themes make up their own, but agree closely on names and arguments. */
import { toneOf } from "../../callouts.ts";
import { isPicture } from "../addresses.ts";
import { addNote, keep, noCounterpart, restore, type Work } from "../work.ts";
import {
  block,
  callout,
  details,
  fence,
  figure,
  isFilm,
  link,
  maths,
  plain,
  player,
  wrap,
} from "../write.ts";
import type { Braced } from "./attributes.ts";
import { dedent, prefixed } from "./lines.ts";

const pages: Record<string, (id: string, named: Braced["named"], loose: string[]) => string> = {
  youtube: (id) => (id.includes("/") ? id : `https://youtu.be/${id}`),
  youtubelite: (id) => `https://youtu.be/${id}`,
  vimeo: (id) => `https://player.vimeo.com/video/${id}`,
  bilibili: (id) => `https://www.bilibili.com/video/${id}`,
  gist: (_, __, loose) => `https://gist.github.com/${loose.slice(0, 2).join("/")}`,
  tweet: (id, { user = "i" }, loose) =>
    id.includes("/") ? id : `https://x.com/${user}/status/${loose.at(-1) ?? id}`,
  instagram: (id) => `https://www.instagram.com/p/${id}`,
};

/** `inner` is absent for one that has no end tag. */
export function convertEmbed(
  work: Work,
  typedName: string,
  { named, loose }: Braced,
  inner: string | undefined,
  typed: string,
): string {
  const name = typedName.toLowerCase().replace(/^(?:x|twitter)$/, "tweet");
  const [first = ""] = loose;
  const inside = dedent(inner ?? "");
  const source =
    named.src ??
    named.path ??
    named.image_path ??
    named.image ??
    named.img ??
    named.file ??
    named.url ??
    named.link ??
    loose.find((one) => isPicture(one) || isFilm(one) || /^https?:/.test(one));
  const title = named.title ?? named.header ?? named.summary ?? named.label;
  if (/^(?:rel)?ref$|^link$|^post_url$|^asset_path$/.test(name) && inner === undefined && !named.href)
    return named.path ?? first;
  if (Object.hasOwn(pages, name)) return player(pages[name]?.(named.id ?? first, named, loose) ?? "", title);
  if (
    source &&
    (isPicture(source.replace(/[?#].*/, "")) || /^(?:fig|im(?:g|age)|picture|photo)/.test(name))
  ) {
    const caption = [named.caption ?? named.description ?? title ?? inner, named.attr]
      .filter(Boolean)
      .join(" ");
    return figure(work, {
      src: source,
      alt: named.alt ?? title ?? loose[loose.indexOf(source) + 1],
      caption,
      width: named.width,
    });
  }
  if (source && /video|audio|iframe|embed/.test(name)) return player(source, named.caption ?? title);
  if (/^(?:cite|citet|citep|reference)$/.test(name) && inner === undefined) {
    work.cites = true;
    const options = loose.findIndex((one) => one.startsWith("-"));
    return keep(
      work,
      `[${loose
        .slice(0, options < 0 ? undefined : options)
        .map((key) => `@${key}`)
        .join("; ")}]`,
    );
  }
  if (/^(?:sidenote|marginnote|footnote)$/.test(name)) return addNote(work, inner ?? loose.at(-1) ?? "");
  if (name === "kbd") return `<kbd>${inner ?? first}</kbd>`;
  if (/^(?:param|meta)$/.test(name) && Object.hasOwn(work.fields, first)) return String(work.fields[first]);
  if (
    /^(?:pagebreak|toc|bibliography|more)$/.test(name) ||
    (/^(?:katex|math|mathjax)$/.test(name) && inner === undefined)
  )
    return "";
  if (toneOf(name) || name === "callout") {
    const kind =
      [named.type, named.color, named.style, named.context, first, name].find((one) => one && toneOf(one)) ??
      "note";
    const text = inner ?? named.content ?? named.text ?? "";
    if (/quote/.test(name))
      return block(prefixed("> ", dedent(text).trim()) + (named.author ? `\n>\n> ${named.author}` : ""));
    if (text)
      return callout(
        work,
        /^(?:alert|admonition|notice)$/.test(kind) ? "note" : kind,
        title ?? loose.find((one) => one !== kind && !/^(?:true|false)$/.test(one)),
        dedent(text),
      );
  }
  if (inner !== undefined) {
    if (/^(?:details|expand|collapse|spoiler|accordion)$/.test(name))
      return details(work, title ?? loose.join(" "), inside);
    if (/^(?:tabs|tabpane)$/.test(name)) return wrap("Tabs", {}, inside);
    if (name === "tab")
      return wrap("Tab", { label: plain(work, title ?? named.name ?? loose.at(-1)) || "Tab" }, inside);
    if (name === "blockquote")
      return block(prefixed("> ", `${inside.trim()}\n\n${named.author ?? loose.join(" ")}`.trim()));
    if (name === "mermaid") return fence(work, "mermaid", restore(work, inside));
    if (/^(?:katex|math|latex)$/.test(name)) {
      const tex = restore(work, inside).trim();
      return /^(?:\$|\\[[(])/.test(tex)
        ? inside
        : inside.includes("\n")
          ? maths(work, tex)
          : keep(work, `$${tex}$`);
    }
    if (/^(?:raw|rawhtml|html|unsafe|center|lead|columns|gallery)$/.test(name)) return inside;
  }
  const address = named.href ?? source;
  if (!address) noCounterpart(work, `"${typedName}"`, typed);
  const words = [
    title,
    named.text,
    named.caption,
    named.content,
    named.description,
    ...loose.filter((one) => /\p{L} \p{L}/u.test(one)),
  ]
    .filter(Boolean)
    .join(" ");
  if (address && !inside.trim().includes("\n")) return link(inside.trim() || words || address, address);
  return inside.includes("\n") ? block(words) + block(inside) : [words, inside].filter(Boolean).join(" ");
}

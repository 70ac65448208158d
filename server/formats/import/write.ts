/** Our own syntax, as a person would type it. A block comes with a blank line on each side. */
import { titleOf, toneOf } from "../callouts.ts";
import { keep, restore, type Work } from "./work.ts";

export type Attributes = Record<string, string | undefined>;

export const block = (text: string): string => `\n\n${text}\n\n`;

/** Words without their markup, for an attribute. */
export function plain(work: Work, text = ""): string {
  return restore(work, text)
    .replace(/!?\[([^\]]*)\]\([^)]*\)/g, "$1")
    .replace(/\{[\w:-]+\}(?=`)|<\/?[a-z][^<>]*>|\*\*|`|\{[#.][^{}]*\}/g, "")
    .replace(/\s+/g, " ")
    .trim();
}

export function attributes(given: Attributes): string {
  return Object.entries(given)
    .map(([name, value]) => (value ? ` ${name}="${value.replaceAll('"', "&quot;")}"` : ""))
    .join("");
}

export function wrap(name: string, given: Attributes, inside: string): string {
  return block(`<${name}${attributes(given)}>\n\n${inside.replace(/^\s*\n|\s+$/g, "")}\n\n</${name}>`);
}

export function callout(work: Work, kind: string, title: string | undefined, inside: string): string {
  const type = toneOf(kind) ?? "note";
  // An attribute can hold no formula or link.
  if (title && /\$.+\$|\]\(|\{\w+\}`/.test(restore(work, title)))
    return wrap("Callout", { type }, `**${title.trim()}**\n\n${inside}`);
  return wrap("Callout", { type, title: plain(work, title) || titleOf(kind) }, inside);
}

export function details(work: Work, summary: string | undefined, inside: string): string {
  return wrap("Details", { summary: plain(work, summary) || "Details" }, inside);
}

export function fence(work: Work, info: string, code: string): string {
  const marks = "`".repeat(
    (code.match(/^\s*`{3,}/gm) ?? []).reduce((most, run) => Math.max(most, run.trim().length + 1), 3),
  );
  return block(keep(work, `${marks}${info}\n${code.replace(/^\s*\n|\s+$/g, "")}\n${marks}`));
}

export const destination = (url: string): string => (/[\s()]/.test(url) ? `<${url}>` : url);

export const link = (words: string, url: string): string => `[${words}](${destination(url)})`;

export const anchor = (id: string): string => `<span id="${id}"></span>`;

export function picture(work: Work, { src = "", alt, width, title }: Attributes): string {
  const words = plain(work, alt);
  const size = /^(\d+)(?:px)?$|^(\d\d?%)$/.exec(width ?? "");
  if (size && !title)
    return `<img${attributes({ src })} alt="${words.replaceAll('"', "&quot;")}"${attributes({ width: size[1] ?? size[2] })} />`;
  return `![${words.replace(/[[\]]/g, "")}](${destination(src)}${title ? ` "${title}"` : ""})`;
}

/** Registers a figure's or an equation's label, and gives the form that it has here. */
export function label(work: Work, kind: "fig" | "eq", typed: string): string {
  const name = `${kind}:${
    typed
      .replace(/^(?:fig|eq)[-:_]/, "")
      .replace(/\W+/g, "-")
      .replace(/^-|-$/g, "") || work.labels.size
  }`;
  work.labels.set(typed, { mention: `[@${name}]`, anchor: `cb-${name}` });
  return name;
}

/** Labels a table, a theorem or the like, which Cuebook does not number itself. Gives its name, such as "Table 2". */
export function numbered(work: Work, noun: string, id: string): string {
  const count = [...work.labels.values()].filter(({ mention }) => mention.startsWith(`[${noun} `)).length;
  work.labels.set(id, { mention: link(`${noun} ${count + 1}`, `#${id}`), anchor: id });
  return `${noun} ${count + 1}`;
}

export function tableCaption(work: Work, caption: string, id?: string): string {
  return block(
    id ? `${anchor(id)}**${numbered(work, "Table", id)}.** ${caption}` : caption && `**${caption}**`,
  );
}

export function figureAround(work: Work, inside: string, caption = "", id?: string): string {
  const words =
    `${caption.trim().replace(/\s*\n\s*/g, " ")}${id ? keep(work, ` {#${label(work, "fig", id)}}`) : ""}`.trim();
  return words ? wrap("figure", {}, `${inside.trim()}\n\n<figcaption>${words}</figcaption>`) : block(inside);
}

export function figure(work: Work, { caption = "", id, ...shown }: Attributes): string {
  const words = caption.trim().replace(/\s+/g, " ");
  const alt = shown.alt || (/[$\\@{]/.test(restore(work, words)) ? "" : words);
  if (/[[*<`$@{"\\\ufdd0]|(?:^|\s)_/.test(words))
    return figureAround(work, picture(work, { ...shown, alt }), words, id);
  // Even with no label, the mark tells a later step that this figure is ours already.
  const mark = keep(work, id ? `${words && " "}{#${label(work, "fig", id)}}` : "");
  const title = words || id ? words + mark : "";
  return block(picture(work, { ...shown, alt, title }));
}

export function maths(work: Work, tex: string, id?: string): string {
  return block(keep(work, `$$\n${tex.trim()}${id ? `\n\\label{${label(work, "eq", id)}}` : ""}\n$$`));
}

export const isFilm = (path: string): boolean => /\.(?:mp4|webm|mov|m4v|ogv)$/i.test(path);
export const isSound = (path: string): boolean => /\.(?:mp3|wav|m4a|ogg|flac)$/i.test(path);

/** A film or a sound, or a page from another site. */
export function player(url: string, title?: string): string {
  if (isFilm(url) || isSound(url))
    return block(`<${isFilm(url) ? "Video" : "Audio"}${attributes({ src: url, caption: title })} />`);
  const src = url.replace(
    /^https?:\/\/(?:www\.)?(?:youtu\.be\/|youtube\.com\/watch\?v=)([\w-]+).*/,
    "https://www.youtube.com/embed/$1",
  );
  return block(
    /^(?:https?:)?\/\//.test(src)
      ? `<iframe${attributes({ src, title })}></iframe>`
      : link(title ?? src, src),
  );
}

/** Finds the files and documents that a text names, as its own tool would, and gives them their addresses here. */
import { posix } from "node:path";
import { slug as toAnchor } from "github-slugger";
import mime from "mime";
import { quote } from "../../base/diagnostics.ts";
import { sha256 } from "../../base/hash.ts";
import { pictureProblem } from "../media/admit.ts";
import { decodePath, folderOf, isOwnUrl } from "../paths.ts";
import { documentEnding, foldersAbove, nameOf, readText } from "./site.ts";
import { restore, type Work, warn } from "./work.ts";
import { destination, isFilm, isSound, player } from "./write.ts";

export const isPicture = (path: string): boolean =>
  /\.(?:a?png|jpe?g|jfif|gif|webp|avif|svg|bmp|ico|tiff?|hei[cf])$/i.test(path);

/** An upload is public, so a link brings along only what is made for readers: no source code, settings or keys. */
const isForReaders = (path: string): boolean =>
  isPicture(path) ||
  isFilm(path) ||
  isSound(path) ||
  /\.(?:pdf|csv|tsv|(?:geo|topo)?json|bib|vtt|txt|zip|xlsx?|pptx?|docx?|od[tsp]|epub)$/i.test(path);

function nearest(work: Work, paths: string[]): string | undefined {
  return foldersAbove(work.path)
    .map((folder) => paths.filter((path) => path.startsWith(folder)).sort((a, b) => a.length - b.length)[0])
    .find(Boolean);
}

function exists({ tree }: Work, wanted: string): string | undefined {
  const path = posix.normalize(wanted).replace(/^\//, "");
  if (path.startsWith("../") || (/(?:^|\/)\./.test(path) && !isPicture(path))) return undefined;
  const [folder, name] = [folderOf(path), posix.basename(path)];
  const names = tree.names(folder);
  const found = names.includes(name)
    ? name
    : names.find((one) => one.normalize().toLowerCase() === name.normalize().toLowerCase());
  return found && folder + found;
}

/** In order: beside the document, from the site's top and its folders of files, less a base address, then by name. */
export function findFile(work: Work, typed: string, byName = true): string | undefined {
  const wanted = typed.replaceAll("\\", "/").replace(/^@site\//, "/");
  const beside = folderOf(work.including.at(-1) ?? work.path);
  const tops = ["", "static/", "public/", "assets/", "content/", "source/"].map((name) => work.root + name);
  const near = [beside, folderOf(work.path), `${work.path.replace(documentEnding, "")}/`, ...work.folders];
  const candidates = [
    ...(wanted.startsWith("/") ? [] : near.map((folder) => folder + wanted)),
    ...[...tops, ""].map((top) => `${top}./${wanted}`),
  ];
  for (const candidate of candidates) {
    const path = exists(work, candidate);
    if (path) return path;
  }
  const parts = wanted.split("/").filter((part) => !/^\.{0,2}$/.test(part));
  // A vault finds a file by its name alone. Elsewhere a name as common as "cover.png" would find a stranger.
  const least = work.dialect === "obsidian" ? 1 : Math.min(2, parts.length);
  for (let from = 0; byName && parts.length > 0 && parts.length - from >= least; from++) {
    const found = work.neighbours.endingIn(parts.slice(from).join("/"));
    if (found.length === 1 || (found.length > 1 && (work.dialect === "obsidian" || parts.length > 1)))
      return nearest(work, found);
  }
  return undefined;
}

export function findDocument(work: Work, typed: string): string | undefined {
  const stem = typed.replace(/\/$|\.html?$/, "");
  const endings = documentEnding.test(stem)
    ? [""]
    : [".md", ".mdx", ".qmd", ".ipynb", "/index.md", "/index.qmd", "/README.md"];
  for (const byName of [false, true]) {
    const path = endings.map((ending) => findFile(work, stem + ending, byName)).find(Boolean);
    if (path) return path;
  }
  return /[^./]/.test(stem) ? nearest(work, work.neighbours.servedAs(nameOf(stem))) : undefined;
}

export function titleOfDocument(work: Work, path: string): string {
  return (
    /^title *[:=] *["']?(.+?)["']? *$|^# +(.+?) *(?:\{#.*)?$/m
      .exec(readText(work.tree, path) ?? "")
      ?.slice(1)
      .find(Boolean) ?? nameOf(path)
  );
}

export function missing(work: Work, typed: string, near = typed): void {
  warn(
    work,
    "file-missing",
    `${quote(typed)} was not found in the document's own folder, site or repository. Import the folder that holds both, or add the file in the editor.`,
    near,
  );
}

/** Converts another file in this one's place. */
export function include(work: Work, typed: string, convert: (text: string) => string): string {
  const path = findFile(work, typed);
  const text = path && readText(work.tree, path);
  if (!path || text === undefined) missing(work, typed);
  else if (
    path === work.path ||
    work.including.includes(path) ||
    work.including.length >= 4 ||
    work.kept.length > 200_000
  )
    warn(
      work,
      "include-loop",
      `${quote(typed)} includes itself, or too many others, so it is left out here.`,
      typed,
    );
  else {
    work.including.push(path);
    const converted = convert(text);
    work.including.pop();
    return converted;
  }
  return "";
}

export function attachBytes(work: Work, name: string, bytes: Uint8Array, near = name): string | undefined {
  const problem = bytes.length === 0 ? "The file is empty. Save it again." : pictureProblem(bytes);
  if (problem) return void warn(work, "file-refused", `${quote(name)} is left out. ${problem}`, near);
  const url = `/media/${sha256(bytes)}${posix
    .extname(name)
    .toLowerCase()
    .replace(/^\.tiff?$/, ".png")
    .replace(/[^.a-z0-9]/g, "")}`;
  work.files.set(url, { name, url, bytes });
  return url;
}

const fromSite = (work: Work, url: string): string => {
  const site = String(work.fields.siteUrl ?? "").replace(/^https?:|\/$/g, "");
  return site.length > 3
    ? url
        .replace(/^https?:/, "")
        .replace(site, "")
        .replace(/^\/\/.*/s, url) || "/"
    : url;
};

/** The address of a file that is shown. One that cannot be had keeps its own, with a warning. */
export function attach(work: Work, typed: string): string {
  const [, type, base64, data] = /^data:(image\/[\w.+-]+)[^,]*?(;base64)?,(.*)$/s.exec(typed) ?? [];
  if (type && data) {
    const bytes = base64 ? Buffer.from(data, "base64") : Buffer.from(decodePath(data));
    return attachBytes(work, `picture.${mime.getExtension(type) ?? "bin"}`, bytes, typed.slice(0, 40)) ?? "";
  }
  if (/^\/media\/[0-9a-f]{64}/.test(typed)) return typed;
  const url = fromSite(work, typed).replace(/^pathname:\/\//, "");
  const onDisk = /^(?:file:|[a-z]:[\\/])/i.test(url);
  if (!isOwnUrl(url) && !onDisk) return typed.replace(/^\/\//, "https://");
  const bare = url.replace(/[?#].*$/s, "");
  // Sphinx takes any ending for a star.
  const names = bare.endsWith(".*")
    ? ["svg", "png", "jpg"].map((ending) => bare.slice(0, -1) + ending)
    : [decodePath(bare), url];
  const path = names.map((name) => findFile(work, name)).find(Boolean);
  const bytes = path && isForReaders(path) ? work.tree.read(path) : undefined;
  if (path && bytes) return attachBytes(work, posix.basename(path), bytes, typed) ?? typed;
  if (isOwnUrl(typed) || onDisk) missing(work, decodePath(typed), typed);
  return typed;
}

/** Where a link leads here; undefined, with a warning, if to nothing. */
function follow(work: Work, typed: string): string | undefined {
  const url = fromSite(work, typed);
  const own = work.labels.get(url.replace(/^#/, ""));
  if (own) return `#${own.anchor}`;
  if (!isOwnUrl(url) || /^\/(?:media\/[0-9a-f]{64}|$)/.test(url)) return typed;
  const [, target = "", fragment] = /^([^?#]*)[^#]*(?:#(.*))?$/s.exec(decodePath(url)) ?? [];
  if (isForReaders(target) && findFile(work, target) && !documentEnding.test(target))
    return attach(work, typed);
  const elsewhere = work.dialect === "myst" ? work.neighbours.labelled(target) : undefined;
  const path = elsewhere?.path ?? findDocument(work, target);
  const slug = path && work.neighbours.slugOf(path);
  const place = elsewhere
    ? target
    : fragment && (/[\s^]/.test(fragment) || work.dialect === "obsidian" ? toAnchor(fragment) : fragment);
  if (slug) return `${path === work.path && place ? "" : `/articles/${slug}`}${place ? `#${place}` : ""}`;
  if (!isOwnUrl(typed) || url.startsWith("/articles/")) return typed;
  if (/^www\.|^[\w-]+\.(?:com|org|net|io)(?:\/|$)/.test(url)) return `https://${url}`;
  if (isForReaders(target)) missing(work, target, typed);
  else
    warn(
      work,
      "link-missing",
      `The link to ${quote(target)} leads to no document of this site, so only its words are kept.`,
      target,
    );
  return undefined;
}

export const bracketed = String.raw`\[((?:\\.|[^[\]\\]|\[(?:[^[\]]|\[[^[\]]*\])*\]){0,2000})\]`;
const target = String.raw`\(\s*(<[^<>\n]*>|(?:[^()\n]|\([^()\n]*\))*?)(\s+(?:"[^\n]*?"|'[^'\n]*'))?\s*\)`;
export const inlineLink = String.raw`(?<!\\)(!?)${bracketed}${target}`;
export const bare = (url: string): string => url.replace(/^<(.*)>$/s, "$1");

export function readdress(work: Work, text: string): string {
  const read = (url: string): string => restore(work, bare(url)).replace(/\\([_()*[\]&#])/g, "$1");
  const written = (url: string, typed: string): string =>
    url === read(typed) && !/\s/.test(url) ? typed : destination(url);
  const links = (part: string): string =>
    part.replace(new RegExp(inlineLink, "g"), (whole, bang, words, typed, title = "") => {
      if (!bare(typed)) return whole;
      const url = read(bang ? typed.replace(/ =\d*x\d*$/, "") : typed);
      if (bang && (isFilm(url) || isSound(url))) return player(attach(work, url), words || undefined);
      if (bang && /\.pdf$/i.test(url))
        return `[${words || posix.basename(url)}](${written(attach(work, url), typed)})`;
      const found = bang ? attach(work, url) : follow(work, url);
      const inside = bang
        ? words
        : links(words) ||
          work.labels.get(url.replace(/^#/, ""))?.mention.replace(/^\[|\](?:\(.*)?$/g, "") ||
          "";
      if (!bang && /^@(?:fig|eq):/.test(inside) && !words) return `[${inside}]`;
      return found ? `${bang}[${inside}](${written(found, typed)}${title})` : inside;
    });
  return links(text)
    .replace(/^( {0,3}\[(?!\^)[^\]\n]+\]: *)(<[^>\n]*>|\S+)(?=(?: +["'(].*)? *$)/gm, (whole, head, typed) => {
      const url = read(typed);
      if (!/[./]/.test(url)) return whole;
      return (
        head +
        written(
          (isPicture(url) || url.startsWith("data:") ? attach(work, url) : follow(work, url)) ?? url,
          typed,
        )
      );
    })
    .replace(
      /<(?:img|a|video|audio|source|track|Video|Audio|Image|Chart|Table|Map|Timeline|Compare|Download)\s[^<>]*>/gi,
      (tag) =>
        tag.replace(
          /(\s(src|srcset|poster|href|subtitles|shapes|before|after)\s*=\s*)(?:"([^"]*)"|'([^']*)'|([^\s"'{>]+))/gi,
          (whole, head, name, ...values) => {
            const url = restore(work, values.slice(0, 3).find(Boolean) ?? "").trim();
            if (!url || (name === "shapes" && !url.includes("."))) return whole;
            const found = /href/i.test(name)
              ? follow(work, url)
              : /srcset/i.test(name)
                ? url.replace(/(?<=^|,\s*)[^\s,]+/g, (one) => attach(work, one))
                : attach(work, url);
            return found === url ? whole : found ? `${head}"${found}"` : "";
          },
        ),
    );
}

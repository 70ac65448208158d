import { isAscii, isUtf8 } from "node:buffer";
import { posix } from "node:path";
import iconv from "iconv-lite";
import type { Diagnostic } from "../../../schemas/diagnostic.ts";
import { error, quote } from "../../base/diagnostics.ts";
import { decodePath } from "../paths.ts";
import { decodeText } from "../text.ts";
import type { Entry } from "./directory.ts";

/** What Windows has written names in, by region. The first is the ZIP format's own default. */
const codePages = [
  "cp437",
  "cp850",
  "shift_jis",
  "gbk",
  "big5",
  "cp949",
  "cp866",
  "cp852",
  "cp857",
  "cp737",
  "cp862",
  "cp720",
  "cp775",
  "cp874",
  "cp1252",
  "cp1251",
  "cp1250",
  "macintosh",
];

export function isLegacy({ unicodeName, nameBytes }: Entry): boolean {
  return unicodeName === undefined && !isUtf8(nameBytes);
}

/** Decodes before it splits: in Shift JIS, the byte of a backslash can be half of a character. */
export function pathOf({ unicodeName, nameBytes }: Entry, codePage = "utf8"): string {
  const name = unicodeName ?? iconv.decode(nameBytes, codePage);
  return name
    .normalize("NFC")
    .replaceAll("\\", "/")
    .replace(/^(?:\.\/)+|(?<=\/)(?:\.?\/)+/g, "");
}

/** The code page under which the pack's own text mentions the most of its names. */
export function chooseCodePage(entries: Entry[], texts: Uint8Array[]): { codePage: string; sure: boolean } {
  const legacy = entries
    .filter(({ unicodeName, nameBytes }) => unicodeName === undefined && !isAscii(nameBytes))
    .slice(0, 30);
  if (legacy.length === 0) return { codePage: "utf8", sure: true };
  const mentions = decodePath(texts.map(decodeText).join("\n"))
    .replace(/\\u([0-9a-f]{4})/gi, (_, code: string) => String.fromCharCode(Number.parseInt(code, 16)))
    .normalize("NFC");
  // UTF-8 comes first and wins a tie, but short names in GBK are often valid UTF-8 by chance.
  const unicode = !entries.some(isLegacy);
  const scored = [...(unicode ? ["utf8"] : []), ...codePages]
    .filter((codePage) => iconv.encodingExists(codePage))
    .map((codePage) => {
      const paths = legacy.map((entry) => pathOf(entry, codePage));
      const parts = new Set(paths.flatMap((path) => path.split("/")).filter((part) => /[^ -~]/.test(part)));
      const mentioned = [...parts].filter((part) => mentions.includes(posix.parse(part).name));
      const score = paths.some((path) => path.includes("\ufffd"))
        ? -1
        : mentioned.length + mentioned.filter((part) => mentions.includes(part)).length;
      return { codePage, score };
    });
  const best = scored.reduce((a, b) => (b.score > a.score ? b : a));
  return { codePage: best.codePage, sure: unicode || best.score > 0 };
}

/** What file managers and version control leave in a folder. */
export function isLitter(path: string): boolean {
  return /(?:^|\/)(?:__MACOSX\/|\.git\/|\.svn\/|\.hg\/|(?:\.DS_Store|Thumbs\.db|desktop\.ini|Icon\r|\._[^/]*)$)/i.test(
    path,
  );
}

export function checkNames(entries: { path: string; kind: Entry["kind"] }[]): Diagnostic[] {
  const seen = new Set<string>();
  return entries.flatMap(({ path, kind }) => {
    const refuse = (code: string, reason: string): Diagnostic[] => [
      error(code, `${quote(path)} ${reason}`, { file: path.replace(/\p{Cc}/gu, "?") }),
    ];
    // Dropbox writes an entry for the top folder itself.
    if (path === "/" && kind === "folder") return [];
    if (/^(?:\/|[a-z]:\/)/i.test(path))
      return refuse("absolute-path", "is an absolute path. Zip the pack from inside its folder.");
    if (path.split("/").includes(".."))
      return refuse(
        "path-escapes",
        'leaves the pack with "..". Move the file into the pack\'s folder and zip it again.',
      );
    if (kind === "folder") return [];
    if (kind === "link")
      return refuse("symbolic-link", "is a symbolic link. Put the file itself in its place.");
    if (/\p{Cc}|(?:^|\/)\.?$/u.test(path) || Buffer.byteLength(path) > 1024) {
      return refuse(
        "bad-file-name",
        "is empty, holds a control character or is over 1,024 bytes. Rename the file.",
      );
    }
    if (seen.has(path))
      return refuse(
        "duplicate-entry",
        "is in the ZIP twice. Delete the ZIP and make it anew instead of adding to it.",
      );
    seen.add(path);
    return [];
  });
}

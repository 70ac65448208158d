/** Judges an upload by its bytes, on a job thread. */
import { fileTypeFromBuffer } from "file-type";
import { imageSize } from "image-size";
import { isError } from "../../base/diagnostics.ts";
import type { Hashed } from "../../base/hash.ts";
import { sha256 } from "../../base/hash.ts";
import { type Limits, Refusal } from "../../base/refusal.ts";
import { decodeText } from "../text.ts";
import { readArchive, unwrapLoneFolder } from "../zip/archive.ts";

export interface CheckedMedia extends Hashed {
  type: string;
  width?: number;
  height?: number;
  /** For a ZIP that can be served as a folder. */
  files?: (Hashed & { path: string })[];
}

/** A ZIP that could not be a pack's is still a file, and is stored as one. */
async function unpack(zip: Uint8Array, limits: Limits): Promise<CheckedMedia["files"]> {
  const archive = await readArchive(zip, limits).catch((error) => {
    if (!(error instanceof Refusal) || error.status === 413) throw error;
  });
  if (!archive || archive.diagnostics.some(isError)) return undefined;
  return [...unwrapLoneFolder(archive.files)].map(([path, bytes]) => ({ path, bytes, hash: sha256(bytes) }));
}

export async function readMedia(bytes: Uint8Array, limits: Limits): Promise<CheckedMedia> {
  if (bytes.length === 0)
    throw new Refusal(422, "empty-file", "The file is empty. If it is a folder, zip it first.");
  const type =
    textType(bytes) ??
    (await fileTypeFromBuffer(bytes).catch(() => undefined))?.mime.split(";")[0] ??
    "application/octet-stream";
  return {
    bytes,
    hash: sha256(bytes),
    type,
    files: type === "application/zip" ? await unpack(bytes, limits) : undefined,
    ...(/^image\/(?:a?png|jpeg|gif|webp|avif|tiff|svg)/.test(type) && measure(bytes)),
  };
}

function measure(bytes: Uint8Array): { width?: number; height?: number } {
  try {
    const { width, height, orientation = 1 } = imageSize(bytes);
    if (!(width >= 1 && height >= 1 && width * height < 2 ** 31)) return {};
    const [across, down] = (orientation >= 5 ? [height, width] : [width, height]).map(Math.round);
    return { width: across, height: down };
  } catch {
    // An SVG need have no size.
    return {};
  }
}

/** Undefined for anything but text. It is asked first, since a UTF-16 mark can pass for an MP3's header. */
function textType(bytes: Uint8Array): string | undefined {
  const text = decodeText(bytes);
  const head = text.slice(0, 16_384).trimStart();
  if (/[^\P{Cc}\t\n\r\f]/u.test(head) || head.startsWith("%PDF")) return undefined;
  const root = /^<([\w:-]+)/
    .exec(head.replace(/^(?:<\?[^>]*>|<!--.*?-->|<!doctype svg(?:[^>[]|\[[^\]]*\])*>|\s)*/is, ""))?.[1]
    ?.toLowerCase();
  if (root === "svg") return "image/svg+xml";
  if (head.startsWith("<"))
    return head.startsWith("<?xml") && root !== "html" ? "application/xml" : "text/html";
  if (head.startsWith("WEBVTT")) return "text/vtt";
  if (/^[[{]/.test(head) && isJson(text)) return "application/json";
  if (/^@\w+\s*\{[^,\n]*,/m.test(head)) return "application/x-bibtex";
  return isTable(head) ? "text/csv" : "text/plain";
}

function isJson(text: string): boolean {
  try {
    JSON.parse(text);
    return true;
  } catch {
    return false;
  }
}

/** Most of its lines have the same number of one separator. */
function isTable(text: string): boolean {
  const lines = text
    .replace(/"[^"]*"/g, "")
    .split(/\r\n?|\n/)
    .filter((line) => line.trim())
    .slice(0, 50);
  return [",", ";", "\t"].some((separator) => {
    const counts = lines.map((line) => line.split(separator).length);
    const usual = counts[Math.floor(counts.length / 2)] ?? 1;
    return usual > 1 && counts.filter((count) => count === usual).length >= Math.max(2, lines.length * 0.6);
  });
}

import { isUtf8 } from "node:buffer";
import iconv from "iconv-lite";
import type { Diagnostic } from "../../schemas/diagnostic.ts";
import { warning } from "../base/diagnostics.ts";

/** The encoding that a byte-order mark names, or that the zero bytes of ASCII text in UTF-16 give away. */
export function wideEncoding([first, second, third, fourth]: Uint8Array):
  | "utf-16le"
  | "utf-16be"
  | undefined {
  if ((first === 0xff && second === 0xfe) || (first && second === 0 && third && fourth === 0))
    return "utf-16le";
  if ((first === 0xfe && second === 0xff) || (first === 0 && second && third === 0 && fourth))
    return "utf-16be";
  return undefined;
}

/** The encoding of text as editors save it: marked, else UTF-8, else as declared inside, else Western. */
export function detectEncoding(bytes: Uint8Array): string {
  const wide = wideEncoding(bytes);
  if (wide) return wide;
  const head = Buffer.from(bytes.subarray(0, 2048)).toString("latin1");
  const label = /(?:charset\s*=\s*|@charset\s+)["']?([\w-]+)/i.exec(head)?.[1];
  if (!label) return isUtf8(bytes) || isMostlyUtf8(bytes) ? "utf-8" : "windows-1252";
  // ISO-2022-JP is 7-bit, so it would pass for UTF-8.
  if (isUtf8(bytes) && !/^iso-2022/i.test(label)) return "utf-8";
  try {
    const { encoding } = new TextDecoder(label);
    return encoding.startsWith("utf-16") ? "utf-8" : encoding;
  } catch {
    return "windows-1252";
  }
}

/** One stray byte should not garble every accent. Text in a code page forms few UTF-8 sequences by chance. */
function isMostlyUtf8(bytes: Uint8Array): boolean {
  const wide = new TextDecoder().decode(bytes.subarray(0, 1_000_000)).replace(/\p{ASCII}+/gu, "");
  return wide.replaceAll("\ufffd", "").length > wide.length * 0.6;
}

export function isUtf32(bytes: Uint8Array): boolean {
  return ["fffe0000", "0000feff"].includes(Buffer.from(bytes.subarray(0, 4)).toString("hex"));
}

export function decodeText(bytes: Uint8Array): string {
  const encoding = isUtf32(bytes) ? "utf-32" : detectEncoding(bytes);
  // TextDecoder has no UTF-32, and Node 20's reads Windows-1252 as Latin-1, which lacks quotes and dashes.
  return encoding === "utf-32" || encoding === "windows-1252"
    ? iconv.decode(Buffer.from(bytes), encoding)
    : new TextDecoder(encoding).decode(bytes);
}

/** The compiler sees a stray byte in UTF-8 for itself, but not that a whole file was guessed at. */
export function encodingDoubts(bytes: Uint8Array, file: string): Diagnostic[] {
  if (isUtf8(bytes) || detectEncoding(bytes).startsWith("utf-")) return [];
  const message = `The file is not Unicode, so it was read as ${detectEncoding(bytes)}. If accents look wrong, save it as UTF-8.`;
  return [warning("not-utf-8", message, { file })];
}

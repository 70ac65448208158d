import { Readable } from "node:stream";
import { promisify } from "node:util";
import { brotliCompress, constants, gzip } from "node:zlib";
import type { Context } from "hono";
import parseRange from "range-parser";
import { offerForReplay } from "./replay.ts";

type Bytes = Uint8Array<ArrayBuffer>;
type Encoding = "br" | "gzip";
export type HeaderMap = Record<string, string>;

/** A body held in memory, with the compressed forms that are worth sending. */
export interface Prepared extends Partial<Record<Encoding, Bytes>> {
  bytes: Bytes;
}

/** A body too large to hold. `end` is exclusive. */
export interface Streamed {
  size: number;
  read(start: number, end: number): AsyncIterable<Uint8Array>;
}

export function isCompressible(type: string): boolean {
  return /^text\/|json|xml|javascript|wasm|font\/(?:ttf|otf)|^model\/|octet-stream/.test(type);
}

/** Compresses once, off the main thread, so that every later request only sends bytes. */
export async function prepare(bytes: Bytes, compress = true): Promise<Prepared> {
  if (!compress || bytes.length < 256) return { bytes };
  const params = { [constants.BROTLI_PARAM_QUALITY]: bytes.length < 500_000 ? 6 : 4 };
  const [br, gz] = await Promise.all([promisify(brotliCompress)(bytes, { params }), promisify(gzip)(bytes)]);
  return gz.length < bytes.length * 0.95 ? { bytes, br, gzip: gz } : { bytes };
}

export function preparedSize({ bytes, br, gzip: gz }: Prepared): number {
  return 200 + bytes.length + (br?.length ?? 0) + (gz?.length ?? 0);
}

function chooseEncoding(c: Context, body: Prepared): Encoding | undefined {
  const offers = (c.req.header("Accept-Encoding") ?? "")
    .toLowerCase()
    .split(",")
    .filter((offer) => !/;\s*q=0(?:\.0*)?\s*$/.test(offer));
  return (["br", "gzip"] as const).find(
    (name) => body[name] && offers.some((offer) => offer.split(";")[0]?.trim() === name),
  );
}

/**
 * Answers a GET by RFC 9110: validators (13.1), one range (14.2) and content coding (12.5.3). A 304 carries
 * every header of a 200, because browsers replace their stored policy headers with what it says.
 * Unless its Cache-Control is private, an answer may be sent again to anyone until a pack or article changes.
 */
export function send(c: Context, body: Prepared | Streamed, tag: string, given: HeaderMap): Response {
  const size = "bytes" in body ? body.bytes.length : body.size;
  const range = requestedRange(c, size, tag);
  const encoding = "bytes" in body && !range ? chooseEncoding(c, body) : undefined;
  const headers: HeaderMap = {
    Vary: "Accept-Encoding",
    ...given,
    ETag: encoding ? `"${tag}-${encoding}"` : `"${tag}"`,
    "Accept-Ranges": "bytes",
  };
  if (isFresh(c.req.header("If-None-Match"), tag)) return new Response(null, { status: 304, headers });
  if (range === "unsatisfiable") {
    return new Response(null, { status: 416, headers: { ...headers, "Content-Range": `bytes */${size}` } });
  }
  const [start, end] = range ? [range.start, range.end + 1] : [0, size];
  const encoded = encoding && "bytes" in body ? body[encoding] : undefined;
  if (encoding) headers["Content-Encoding"] = encoding;
  if (range) headers["Content-Range"] = `bytes ${start}-${end - 1}/${size}`;
  headers["Content-Length"] = String(encoded?.length ?? end - start);
  const init = { status: range ? 206 : 200, headers };
  if (c.req.method === "HEAD") return new Response(null, init);
  if ("bytes" in body && !range && !/private|no-store/.test(headers["Cache-Control"] ?? "private"))
    offerForReplay(c, headers, encoded ?? body.bytes);
  if ("bytes" in body) return new Response(encoded ?? body.bytes.subarray(start, end), init);
  return new Response(
    Readable.toWeb(Readable.from(body.read(start, end), { objectMode: false })) as ReadableStream,
    init,
  );
}

function isFresh(ifNoneMatch: string | undefined, tag: string): boolean {
  const held = ifNoneMatch
    ?.split(",")
    .map((one) => one.trim().replace(/^(?:W\/)?"(.*?)(?:-br|-gzip)?"$/, "$1"));
  return held?.some((one) => one === tag || one === "*") ?? false;
}

/** A malformed or multiple range may be ignored, and the whole body sent. */
function requestedRange(
  c: Context,
  size: number,
  tag: string,
): parseRange.Range | "unsatisfiable" | undefined {
  const header = c.req.header("Range");
  if (!header?.startsWith("bytes=") || (c.req.header("If-Range") ?? `"${tag}"`) !== `"${tag}"`)
    return undefined;
  const suffix = /^bytes=-(\d+)$/.exec(header);
  const ranges = parseRange(size, suffix && Number(suffix[1]) > size ? "bytes=0-" : header, {
    combine: true,
  });
  if (ranges === -1) return "unsatisfiable";
  return ranges !== -2 && ranges.length === 1 ? ranges[0] : undefined;
}

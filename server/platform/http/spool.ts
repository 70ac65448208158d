import { type FileHandle, mkdtemp, open, readFile, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Context } from "hono";
import { type Limits, pastLimit, Refusal } from "../../base/refusal.ts";
import { megabyte } from "../../base/settings.ts";

/** An upload waiting on disk, where any number of them cost no memory. */
export interface Spooled {
  path: string;
  contentType: string;
}

export type Uploaded = Spooled | Uint8Array;

const mostAtOnce = 64;
/** Room for the boundaries and headers round a multipart file. */
const envelopeBytes = 16_384;

const tooLarge = (limits: Limits): Refusal =>
  pastLimit("The upload is past", "CUEBOOK_MAX_UPLOAD_MB", limits);

export type Spool = <Result>(c: Context, use: (upload: Spooled) => Promise<Result>) => Promise<Result>;

/** Returns a function that saves a request's body, hands it to `use`, and removes it whatever happens. */
export function createSpool(limits: Limits): Spool {
  let waiting = 0;
  return async (c, use) => {
    const contentType = c.req.header("Content-Type") ?? "";
    const most = limits.CUEBOOK_MAX_UPLOAD_MB * megabyte + (isMultipart(contentType) ? envelopeBytes : 0);
    if (Number(c.req.header("Content-Length")) > most) throw tooLarge(limits);
    if (waiting >= mostAtOnce) {
      throw new Refusal(
        429,
        "busy",
        "Too many uploads are waiting. Try again in a few seconds.",
        undefined,
        5,
      );
    }
    waiting++;
    let folder: string | undefined;
    try {
      folder = await mkdtemp(join(tmpdir(), "cuebook-upload-"));
      const path = join(folder, "body");
      if (!(await save(c.req.raw.body, path, most))) throw tooLarge(limits);
      return await use({ path, contentType });
    } finally {
      waiting--;
      if (folder) await rm(folder, { recursive: true, force: true });
    }
  };
}

/** False when the body is longer than `most`. It is left unread, not cancelled, so that the 413 can be sent. */
async function save(body: ReadableStream<Uint8Array> | null, path: string, most: number): Promise<boolean> {
  const file = await open(path, "w");
  const reader = body?.getReader();
  const cutShort = (): never => {
    throw new Refusal(400, "cut-short", "The upload stopped before its end. Send it again.");
  };
  // After a failed write the rest is still read, or the client's connection would be cut along with the answer.
  let failure: unknown;
  try {
    const held: Uint8Array[] = [];
    for (let size = 0, written = 0; ; ) {
      const chunk = (await reader?.read().catch(cutShort))?.value;
      size += chunk?.length ?? 0;
      if (size > most) return false;
      if (chunk) held.push(chunk);
      if (!chunk || size - written >= 512 * 1024) {
        const block = held.splice(0);
        written = size;
        failure ??= await writeAll(file, block).catch((error) => error);
      }
      if (!chunk && failure) throw failure;
      if (!chunk) return true;
    }
  } finally {
    await file.close();
  }
}

/** A short write is no error in itself. Writing the rest either works or says why not. */
async function writeAll(file: FileHandle, chunks: Uint8Array[]): Promise<void> {
  const { bytesWritten } = await file.writev(chunks);
  if (bytesWritten < chunks.reduce((sum, { length }) => sum + length, 0))
    await file.appendFile(Buffer.concat(chunks).subarray(bytesWritten));
}

function isMultipart(contentType: string): boolean {
  return /^multipart\/form-data;.*boundary=/i.test(contentType);
}

/** The uploaded file: the whole body, or its multipart field `file`. `label` is its name, or else its media type. */
export async function readUpload(
  upload: Uploaded,
  limits: Limits,
): Promise<{ bytes: Uint8Array; label?: string }> {
  if (upload instanceof Uint8Array) return { bytes: upload };
  const { path, contentType } = upload;
  const body = await readFile(path);
  if (!isMultipart(contentType)) return { bytes: body, label: contentType };
  const form = await new Response(body, { headers: { "Content-Type": contentType } })
    .formData()
    .catch(() => undefined);
  const file = form?.get("file");
  if (!file || typeof file === "string") {
    throw new Refusal(
      422,
      "no-file",
      'The form has no file in a field named "file". With curl, use -F file=@pack.zip.',
    );
  }
  if (file.size > limits.CUEBOOK_MAX_UPLOAD_MB * megabyte) throw tooLarge(limits);
  return { bytes: new Uint8Array(await file.arrayBuffer()), label: file.name };
}

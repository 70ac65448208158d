import { crc32, inflateRawSync } from "node:zlib";
import JSZip from "jszip";
import type { Diagnostic } from "../../../schemas/diagnostic.ts";
import { counted, error, quote, warning } from "../../base/diagnostics.ts";
import { invalid, type Limits, pastLimit } from "../../base/refusal.ts";
import { megabyte } from "../../base/settings.ts";
import { type Entry, hexName, listEntries, trimArchive, unreadable, zipAgain } from "./directory.ts";
import { checkNames, chooseCodePage, isLegacy, isLitter, pathOf } from "./names.ts";

export type Files = Map<string, Uint8Array>;

interface Archive {
  files: Files;
  diagnostics: Diagnostic[];
}

/** JSZip has this method and documents it, but leaves it out of its types. */
type Inflatable = JSZip.JSZipObject & {
  internalStream(type: "uint8array"): JSZip.JSZipStreamHelper<Uint8Array>;
};

export async function readArchive(upload: Uint8Array, limits: Limits): Promise<Archive> {
  const zip = trimArchive(Buffer.from(upload.buffer, upload.byteOffset, upload.length));
  const all = await listEntries(zip, limits);
  const entries = all.filter((entry) => !isLitter(pathOf(entry)) || /^\/|\.\.\//.test(pathOf(entry)));
  const count = entries.filter(({ kind }) => kind !== "folder").length;
  if (count > limits.CUEBOOK_MAX_FILES)
    throw pastLimit(`The ZIP has ${counted(count, "file")}, past`, "CUEBOOK_MAX_FILES", limits);
  refuseObstacles(all, entries);

  const contents = await inflateAll(await open(zip, all), entries, limits);
  const texts = [...contents].flatMap(([entry, bytes]) =>
    bytes && /\.(?:html?|css|m?js|json|svg|xml|csv|txt)$/i.test(pathOf(entry)) && bytes.length < 2 * megabyte
      ? [bytes]
      : [],
  );
  const { codePage, sure } = chooseCodePage(entries, texts.slice(0, 50));
  const named = entries.map((entry) => ({ entry, kind: entry.kind, path: pathOf(entry, codePage) }));

  const files: Files = new Map();
  const diagnostics = checkNames(named);
  for (const { entry, path } of named.filter(({ kind }) => kind === "file")) {
    const bytes = contents.get(entry);
    files.set(path, bytes ?? new Uint8Array());
    if (!bytes)
      diagnostics.push(
        error(
          "file-damaged",
          `${quote(path)} is damaged: its bytes do not match its checksum. ${zipAgain}.`,
          { file: path },
        ),
      );
  }
  const guessed = sure
    ? undefined
    : named.find(({ entry, path }) => isLegacy(entry) && /[^ -~]/.test(path.slice(path.indexOf("/") + 1)));
  if (guessed) {
    const message = `The ZIP does not say how its file names are encoded, so one was read as ${quote(guessed.path)}. If that is wrong, use ASCII names or zip it with UTF-8 names.`;
    diagnostics.push(warning("name-encoding", message, { file: guessed.path }));
  }
  return { files, diagnostics };
}

/** JSZip opens nothing if any one entry has an obstacle, so litter counts here too. */
function refuseObstacles(all: Entry[], entries: Entry[]): void {
  const blocked = all.filter(({ obstacle }) => obstacle).slice(0, 50);
  if (blocked.length === 0) return;
  throw invalid("invalid-pack", "The pack", [
    ...blocked.map((entry) =>
      error("entry-unreadable", `${quote(pathOf(entry))} ${entry.obstacle}. ${zipAgain}.`, {
        file: pathOf(entry),
      }),
    ),
    ...checkNames(entries.map((entry) => ({ kind: entry.kind, path: pathOf(entry) }))),
  ]);
}

/** The archive's files by their `key`. */
async function open(zip: Buffer, all: Entry[]): Promise<Map<string | undefined, Inflatable>> {
  // JSZip fails on a folder unless the name that it is given ends in a slash.
  const folders = new Set(all.filter(({ kind }) => kind === "folder").map(({ key }) => key));
  const decodeFileName = (bytes: unknown): string => {
    const key = hexName(bytes as Uint8Array);
    return folders.has(key) ? `${key}/` : key;
  };
  const opened = await JSZip.loadAsync(zip, { decodeFileName }).catch((cause: Error) => {
    throw unreadable(zip, cause);
  });
  return new Map(
    Object.values(opened.files).map((object) => [object.unsafeOriginalName, object as Inflatable]),
  );
}

/**
 * Gives undefined for a damaged file. A declared size can refuse an archive but never admit one: bytes are
 * counted as they come, and those past the declared size are not kept.
 */
async function inflateAll(
  objects: Map<string | undefined, Inflatable>,
  entries: Entry[],
  limits: Limits,
): Promise<Map<Entry, Uint8Array | undefined>> {
  const files = entries.filter(({ kind }) => kind === "file");
  // An entry that a namesake overwrote is not damaged; the check of names reports it.
  const lastOf = new Map(entries.map((entry) => [pathOf(entry, "latin1"), entry]));
  let room = limits.CUEBOOK_MAX_UNPACKED_MB * megabyte;
  const tooLarge = pastLimit("Unpacked, the ZIP is past", "CUEBOOK_MAX_UNPACKED_MB", limits);
  if (files.reduce((sum, { size }) => sum + size, 0) > room) throw tooLarge;

  const inflate = (object: Inflatable, size: number): Promise<Uint8Array | undefined> =>
    new Promise((resolve, reject) => {
      const bytes = Buffer.alloc(size);
      let length = 0;
      const stream = object.internalStream("uint8array");
      stream.on("data", (chunk) => {
        if (length + chunk.length <= size) bytes.set(chunk, length);
        length += chunk.length;
        room -= chunk.length;
        if (room >= 0) return;
        stream.pause();
        reject(tooLarge);
      });
      stream.on("error", () => resolve(undefined));
      stream.on("end", () => resolve(bytes));
      stream.resume();
    });

  const contents = new Map<Entry, Uint8Array | undefined>();
  for (const entry of files) {
    const honest = entry.size <= room ? inflateAsDeclared(entry) : undefined;
    if (honest) {
      room -= honest.length;
      contents.set(entry, honest);
      continue;
    }
    const object = objects.get(entry.key);
    const bytes = object && (await inflate(object, entry.size));
    const overwritten = lastOf.get(pathOf(entry, "latin1")) !== entry;
    contents.set(entry, bytes && (overwritten || crc32(bytes) === entry.crc) ? bytes : undefined);
  }
  return contents;
}

/** zlib is several times as quick as JSZip, for an entry that is just what it declares. Gives undefined for any other. */
function inflateAsDeclared({ packed, size, crc }: Entry): Uint8Array | undefined {
  if (!packed || (!packed.deflated && packed.bytes.length !== size)) return undefined;
  try {
    // Either way it gets a buffer of its own size, which can be handed to another thread.
    const bytes = packed.deflated
      ? inflateRawSync(packed.bytes, { maxOutputLength: size || 1, chunkSize: Math.max(64, size) })
      : Buffer.from(packed.bytes);
    return bytes.length === size && crc32(bytes) === crc ? bytes : undefined;
  } catch {
    return undefined;
  }
}

/** People zip the folder rather than its contents. */
export function unwrapLoneFolder(files: Files): Files {
  const paths = [...files.keys()];
  const folder = /^[^/]+\//.exec(paths[0] ?? "")?.[0];
  if (!folder || !paths.every((path) => path.startsWith(folder))) return files;
  return unwrapLoneFolder(new Map([...files].map(([path, bytes]) => [path.slice(folder.length), bytes])));
}

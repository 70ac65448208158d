/**
 * Lists a ZIP's entries as they are written. JSZip cannot: it renames `../a`, lets the
 * second of two `a`s overwrite the first, and stops at the first entry that it cannot read.
 */
import { crc32 } from "node:zlib";
import yauzl from "yauzl";
import { counted, error } from "../../base/diagnostics.ts";
import { invalid, type Limits, pastLimit, Refusal } from "../../base/refusal.ts";

export interface Entry {
  nameBytes: Buffer;
  /** Present when the archive says which Unicode name it means. */
  unicodeName?: string;
  /** What JSZip calls it, given `hexName` as its decoder. */
  key: string;
  kind: "file" | "folder" | "link";
  /** Why it cannot be inflated, if it cannot. */
  obstacle?: string;
  crc: number;
  /** As the archive declares it. */
  size: number;
  /** Its bytes in the archive, and whether they are deflated. */
  packed?: { bytes: Buffer; deflated: boolean };
}

export const zipAgain =
  "Zip the folder again with your system's own Compress command, or with `zip -r pack.zip .`";

const methods: Record<number, string> = {
  1: "Shrink",
  6: "Implode",
  9: "Deflate64",
  12: "bzip2",
  14: "LZMA",
  93: "Zstandard",
  95: "XZ",
  98: "PPMd",
};

const otherFormats: [magic: RegExp, name: string][] = [
  [/^Rar!/, "a RAR archive"],
  [/^7z\xbc\xaf/, "a 7z archive"],
  [/^.\x8b/, "a gzip or tar.gz archive"],
  [/^BZh/, "a bzip2 archive"],
  [/^\xfd7zXZ/, "an XZ archive"],
  [/^.{257}ustar/s, "a tar archive"],
  [/^\s*</, "an HTML or XML file"],
  [/^$/, "empty"],
];

export function hexName(bytes: Uint8Array): string {
  return `hex:${Buffer.from(bytes).toString("hex")}`;
}

/** Drops the padding or line break that some tools and transfers add after the end record (APPNOTE 4.3.16). */
export function trimArchive(zip: Buffer): Buffer {
  const record = zip.lastIndexOf("PK\x05\x06", -22, "latin1");
  if (record < 0 || record + 22 > zip.length) return zip;
  return zip.subarray(0, record + 22 + zip.readUInt16LE(record + 20));
}

export async function listEntries(zip: Buffer, limits: Limits): Promise<Entry[]> {
  try {
    const archive = await yauzl.fromBufferPromise(zip, { decodeStrings: false, validateEntrySizes: false });
    // Folders and litter are not counted against the limit, but there is an end to those too.
    if (archive.entryCount > limits.CUEBOOK_MAX_FILES * 4 + 100) {
      throw pastLimit(
        `The ZIP has ${counted(archive.entryCount, "item")}, past`,
        "CUEBOOK_MAX_FILES",
        limits,
      );
    }
    const entries: Entry[] = [];
    for await (const entry of archive.eachEntry()) {
      const local = await archive.readLocalFileHeaderPromise(entry).catch(() => undefined);
      const packed = local && {
        bytes: zip.subarray(local.fileDataStart, local.fileDataStart + entry.compressedSize),
        deflated: entry.compressionMethod === 8,
      };
      entries.push({ ...describe(entry, local?.fileName), packed });
    }
    return entries;
  } catch (cause) {
    throw cause instanceof Refusal ? cause : unreadable(zip, cause as Error);
  }
}

export function unreadable(zip: Buffer, cause: Error): Refusal {
  const head = zip.toString("latin1", 0, 300);
  const format = otherFormats.find(([magic]) => magic.test(head))?.[1] ?? "of another kind";
  const problem = head.startsWith("PK")
    ? error(
        "zip-damaged",
        `The ZIP is damaged or cut short (${cause.message.split(/\.\s/)[0]}). ${zipAgain}; with curl, send it with --data-binary.`,
      )
    : error(
        "not-zip",
        `The upload is not a ZIP: it is ${format}. ${zipAgain}.${format.includes("HTML") ? " One page needs no ZIP: name it .html, or send it as text/html." : ""}`,
      );
  return invalid("invalid-pack", "The pack", [problem]);
}

// APPNOTE 4.4.4 (flags), 4.4.15 (attributes) and 4.6.9 (the Unicode path field).
function describe(entry: yauzl.Entry, localName: Buffer | undefined): Entry {
  const { fileNameRaw: nameBytes, compressionMethod: method } = entry;
  const flagged = (entry.generalPurposeBitFlag & 0x800) !== 0;
  const field = entry.extraFields.find(({ id }) => id === 0x7075)?.data;
  const unicode = (name: Buffer): string | undefined => {
    if (flagged) return name.toString();
    const current = field && field.length > 5 && field[0] === 1 && field.readUInt32LE(1) === crc32(name);
    return current ? field.toString("utf8", 5) : undefined;
  };
  const fileType = (entry.externalFileAttributes >>> 16) & 0o170000;
  const folder =
    fileType === 0o040000 ||
    (entry.externalFileAttributes & 0x10) !== 0 ||
    (entry.uncompressedSize === 0 && /[\\/]$/.test(nameBytes.toString("latin1")));
  let obstacle: string | undefined;
  if (entry.isEncrypted()) obstacle = "is encrypted with a password";
  else if (method !== 0 && method !== 8)
    obstacle = `is compressed with ${methods[method] ?? `method ${method}`}, and only Deflate can be read`;
  else if (!localName) obstacle = "is damaged";
  return {
    nameBytes,
    unicodeName: unicode(nameBytes),
    key: unicode(localName ?? nameBytes) ?? hexName(localName ?? nameBytes),
    kind: fileType === 0o120000 ? "link" : folder ? "folder" : "file",
    obstacle,
    crc: entry.crc32,
    size: entry.uncompressedSize,
  };
}

/**
 * Takes out of a picture all that says where, when and with what it was taken. No pixel is decoded or changed,
 * and its orientation and colour profile stay.
 */
import { crc32 } from "node:zlib";

interface Entry {
  tag: number;
  value: number;
  /** Where its value's bytes are. */
  span: [number, number];
}

const typeSizes = [0, 1, 1, 2, 4, 8, 1, 1, 2, 4, 8, 4, 8];
const subDirectories = [0x8769, 0x8825];

/** The entries of an Exif block, with those of its camera and GPS directories (TIFF 6.0, section 2). */
function readExif(tiff: Buffer): Entry[] {
  const entries: Entry[] = [];
  const number = (at: number, size: number): number =>
    tiff[0] === 0x49 ? tiff.readUIntLE(at, size) : tiff.readUIntBE(at, size);
  const readDirectory = (start: number, top: boolean): void => {
    for (let index = 0; index < number(start, 2); index++) {
      const at = start + 2 + index * 12;
      const [tag, size] = [number(at, 2), (typeSizes[number(at + 2, 2)] ?? 0) * number(at + 4, 4)];
      const from = size > 4 ? number(at + 8, 4) : at + 8;
      if (top && subDirectories.includes(tag)) readDirectory(number(at + 8, 4), false);
      else entries.push({ tag, value: number(at + 8, 2), span: [from, from + size] });
    }
  };
  try {
    readDirectory(number(4, 4), true);
  } catch {
    // What was read before the damage still holds.
  }
  return entries;
}

/** An Exif block that holds only the orientation, or nothing if the picture is upright. */
function orientationOnly(exif: Buffer): Buffer | undefined {
  const value =
    readExif(exif.subarray(exif.toString("latin1", 0, 4) === "Exif" ? 6 : 0)).find(({ tag }) => tag === 0x112)
      ?.value ?? 1;
  return value > 1 && value <= 8
    ? Buffer.from(`4d4d002a0000000800010112000300000001000${value}000000000000`, "hex")
    : undefined;
}

function word(value: number, little = false): Buffer {
  const bytes = Buffer.alloc(4);
  bytes.writeUInt32BE(value);
  return little ? bytes.reverse() : bytes;
}

/** What follows the end mark goes too: phones put a second picture or a film there. */
function fromJpeg(file: Buffer): Buffer[] {
  const kept = [file.subarray(0, 2)];
  for (let from = 2, at = 2; ; ) {
    at = file.indexOf(0xff, at);
    const marker = file[at + 1] ?? 0;
    if (at < 0 || at + 4 > file.length || marker === 0xd9)
      return [...kept, file.subarray(from, marker === 0xd9 ? at + 2 : undefined)];
    if (marker === 0xff || marker < 2 || (marker >= 0xd0 && marker <= 0xd8)) {
      at++;
      continue;
    }
    const end = at + 2 + file.readUInt16BE(at + 2);
    const name = file.toString("latin1", at + 4, at + 15);
    if (marker >= 0xe0 && !/^(?:JFIF|ICC_PROFILE|Adobe)/.test(name)) {
      const exif = name.startsWith("Exif") && orientationOnly(file.subarray(at + 4, end));
      kept.push(
        file.subarray(from, at),
        ...(exif ? [Buffer.from([0xff, 0xe1, 0, exif.length + 8]), Buffer.from("Exif\0\0"), exif] : []),
      );
      from = end;
    }
    at = end;
  }
}

const pngChunks = /^(?:[A-Z]...|tRNS|gAMA|cHRM|sRGB|iCCP|cICP|mDCV|cLLI|sBIT|bKGD|pHYs|acTL|fcTL|fdAT)$/;

function fromPng(file: Buffer): Buffer[] {
  const kept = [file.subarray(0, 8)];
  for (let at = 8, name = ""; at + 12 <= file.length && name !== "IEND"; at += 12 + file.readUInt32BE(at)) {
    const end = at + 12 + file.readUInt32BE(at);
    name = file.toString("latin1", at + 4, at + 8);
    const exif = name === "eXIf" && orientationOnly(file.subarray(at + 8, end));
    const chunk = exif && Buffer.concat([Buffer.from(name), exif]);
    if (chunk) kept.push(word(chunk.length - 4), chunk, word(crc32(chunk)));
    else if (pngChunks.test(name)) kept.push(file.subarray(at, end));
  }
  return kept;
}

function fromWebp(file: Buffer): Buffer[] {
  const kept: Buffer[] = [Buffer.from("WEBP")];
  let flags = 0;
  for (let at = 12, end = 0; at + 8 <= file.length; at = end) {
    end = at + 8 + Math.ceil(file.readUInt32LE(at + 4) / 2) * 2;
    const name = file.toString("latin1", at, at + 4);
    const exif = name === "EXIF" && orientationOnly(file.subarray(at + 8, end));
    if (exif) kept.push(Buffer.from(name), word(exif.length, true), exif);
    else if (/^(?:VP8[ LX]|ALPH|ANIM|ANMF|ICCP)$/.test(name)) kept.push(file.subarray(at, end));
    if (exif) flags = 0x08;
  }
  const body = Buffer.concat(kept);
  if (body.toString("latin1", 4, 8) === "VP8X") body[12] = ((body[12] ?? 0) & ~0x0c) | flags;
  return [Buffer.from("RIFF"), word(body.length, true), body];
}

/** In AVIF and HEIC everything is found by its offset, so values are blanked where they lie. */
function blanked(file: Buffer): Buffer[] {
  const copy = Buffer.from(file);
  const text = file.toString("latin1");
  for (const { index } of text.matchAll(/(?<=Exif\0\0|\0{4})(?:II\*\0|MM\0\*)/g)) {
    const tiff = copy.subarray(index, index + 200_000);
    for (const { tag, span } of readExif(tiff))
      if (tag !== 0x112 && span[1] <= tiff.length) tiff.fill(0, ...span);
  }
  for (let at = text.indexOf("<x:xmpmeta"); at >= 0; at = text.indexOf("<x:xmpmeta", at + 1)) {
    const end = text.indexOf("</x:xmpmeta>", at);
    if (end < 0) break;
    copy.fill(" ", at, end + 12);
    at = end;
  }
  return [copy];
}

export const mayHoldMetadata = (type: string): boolean => /^image\/(?!svg)/.test(type);

export function withoutMetadata(bytes: Uint8Array): Uint8Array<ArrayBuffer> {
  const file = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  const head = file.toString("latin1", 0, 12);
  const clean = head.startsWith("\xff\xd8")
    ? fromJpeg
    : head.startsWith("\x89PNG")
      ? fromPng
      : head.endsWith("WEBP")
        ? fromWebp
        : blanked;
  return new Uint8Array(Buffer.concat(clean(file)));
}

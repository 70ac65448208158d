import { readFileSync } from "node:fs";
import { crc32, deflateSync } from "node:zlib";
import { projectPath } from "../../server/base/project.ts";

export const fromPackage = (path) => readFileSync(projectPath(`node_modules/${path}`));

function chunk(type, data) {
  const bytes = Buffer.concat([Buffer.alloc(4), Buffer.from(type), Buffer.from(data), Buffer.alloc(4)]);
  bytes.writeUInt32BE(data.length);
  bytes.writeUInt32BE(crc32(bytes.subarray(4, -4)), bytes.length - 4);
  return bytes;
}

/** One pure green pixel. */
export const greenPng = Buffer.concat([
  Buffer.from("89504e470d0a1a0a", "hex"),
  chunk("IHDR", [0, 0, 0, 1, 0, 0, 0, 1, 8, 2, 0, 0, 0]),
  chunk("IDAT", deflateSync(Buffer.from([0, 0, 255, 0]))),
  chunk("IEND", []),
]);

/** One second of 8-bit silence at 8 kHz. */
export const silentWav = Buffer.concat([
  Buffer.from(
    "RIFF\x64\x1f\0\0WAVEfmt \x10\0\0\0\x01\0\x01\0\x40\x1f\0\0\x40\x1f\0\0\x01\0\x08\0data\x40\x1f\0\0",
    "latin1",
  ),
  Buffer.alloc(8000, 128),
]);

/** The share of a visual that shows pure green on the reader's screen. */
export async function greenShare({ page }) {
  const png = Buffer.from(await (await page.$("#ww_0 .cb-frame")).screenshot()).toString("base64");
  return page.evaluate(async (data) => {
    const image = Object.assign(new Image(), { src: `data:image/png;base64,${data}` });
    await image.decode();
    const context = new OffscreenCanvas(image.width, image.height).getContext("2d");
    context.drawImage(image, 0, 0);
    const pixels = new Uint32Array(context.getImageData(0, 0, image.width, image.height).data.buffer);
    return pixels.filter((pixel) => pixel === 0xff00ff00).length / pixels.length;
  }, png);
}

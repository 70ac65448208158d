import sharp, { type Sharp } from "sharp";
import { mostPixels } from "./admit.ts";
import type { Size } from "./sizes.ts";

sharp.cache(false);

/** The most that a size for phones may weigh, for up to 1200 by 1600 pixels. */
const phoneBytes = 190_000;

/** Upright, in sRGB, and with no metadata. With no width, it is whole. */
export async function resize(
  bytes: Uint8Array,
  { width, format }: Partial<Size>,
): Promise<Uint8Array<ArrayBuffer>> {
  const picture = sharp(bytes, { limitInputPixels: mostPixels, failOn: "none", animated: format === "webp" })
    .timeout({ seconds: 60 })
    .autoOrient()
    .resize({ width, withoutEnlargement: true });
  if (format !== "webp")
    return new Uint8Array(
      await (format === "jpg" ? picture.jpeg({ quality: 85 }) : picture.png()).toBuffer(),
    );
  const encode = (from: Sharp, quality: number) =>
    from.webp({ quality, effort: 3, smartSubsample: true }).toBuffer({ resolveWithObject: true });
  let { data, info } = await encode(picture.clone(), 82);
  const room =
    info.width > 1200 ? Infinity : phoneBytes * Math.max(1, (info.width * info.height) / (1200 * 1600));
  if (data.length > room) ({ data } = await encode(picture.clone(), 55));
  // Past that, fewer pixels look better than coarser ones.
  for (let tries = 0; data.length > room && tries < 4; tries++) {
    const narrower = Math.ceil(info.width * 0.95 * Math.sqrt(room / data.length));
    ({ data, info } = await encode(picture.clone().resize({ width: narrower }), 55));
  }
  return new Uint8Array(data);
}

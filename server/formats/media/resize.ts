import sharp from "sharp";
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
  for (let quality = 82; ; quality -= 19) {
    const { data, info } = await picture
      .clone()
      .webp({ quality, effort: 3, smartSubsample: true })
      .toBuffer({ resolveWithObject: true });
    const room = phoneBytes * Math.max(1, (info.width * info.height) / (1200 * 1600));
    if (info.width > 1200 || data.length <= room || quality < 19) return new Uint8Array(data);
  }
}

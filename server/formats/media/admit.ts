import { imageSize } from "image-size";

const mostMegapixels = 120;
export const mostPixels = mostMegapixels * 1e6;

/** Why a picture cannot be taken, judged by its header alone. */
export function pictureProblem(bytes: Uint8Array): string | undefined {
  const head = Buffer.from(bytes.subarray(0, 40)).toString("latin1");
  if (/^.{4}ftyp(?:he[ivm][cxms]|m[is]f1)/s.test(head) && !head.includes("avif"))
    return "It is a HEIC picture, which most browsers cannot show. Convert it to JPEG: open it in Preview or Photos and export it, or on an iPhone choose Settings, Camera, Formats, Most Compatible.";
  try {
    const { width, height, type } = imageSize(bytes);
    if (
      type !== "svg" &&
      /^(?:png|jpg|gif|webp|tiff|avif|bmp)$/.test(type ?? "") &&
      width * height > mostPixels
    )
      return `It is ${width} by ${height} pixels, past the limit of ${mostMegapixels} megapixels. Save it at a smaller size.`;
  } catch {
    // It is not a picture.
  }
  return undefined;
}

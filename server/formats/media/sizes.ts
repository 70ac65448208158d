/** The sizes in which a picture is served. Each has an address of its own, such as `/media/HASH.w800.webp`. */
export const widths = [400, 800, 1200, 1600, 2400];

export interface Size {
  width: number;
  format: "webp" | "jpg" | "png";
}

export interface Picture {
  type: string;
  width: number;
  height: number;
  alt?: string;
}

/** Drawings and animations are served only as they are. */
export const canResize = (type: string): boolean => /^image\/(?:jpeg|png|webp|avif|tiff)$/.test(type);

export const sizeName = ({ width, format }: Size): string => `.w${width}.${format}`;

export function readSize(name: string): Size | undefined {
  const [, width, format] = /\.w(\d+)\.(webp|jpg|png)$/.exec(name) ?? [];
  return widths.includes(Number(width))
    ? { width: Number(width), format: format as Size["format"] }
    : undefined;
}

/** A PDF holds a JPEG as it is, and anything else without loss. */
export function sizeForPaper({
  type,
  width,
}: Pick<Picture, "type"> & { width: number | null }): Size | undefined {
  return canResize(type) && Number(width) > 1600
    ? { width: 1600, format: type === "image/jpeg" ? "jpg" : "png" }
    : undefined;
}

/** A phone's screen is counted at twice its width, whatever its density: the eye sees no more. */
export function sourcesFor(hash: string, { type, width }: Picture): { srcSet?: string; sizes?: string } {
  if (!canResize(type) || width <= 400) return {};
  const offered = widths.filter((_, index) => (widths[index - 1] ?? 0) < width);
  return {
    srcSet: offered
      .map((one) => `/media/${hash}${sizeName({ width: one, format: "webp" })} ${Math.min(one, width)}w`)
      .join(", "),
    sizes: "(max-width: 600px) and (min-resolution: 2.5dppx) 67vw, (max-width: 720px) 100vw, 720px",
  };
}

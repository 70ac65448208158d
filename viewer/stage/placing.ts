/** How a visual's attributes and its pack combine, wherever the visual is drawn. */
import type { VisualAttributes } from "../../schemas/components.ts";
import type { Placement } from "../../schemas/packs.ts";
import type { VisualConfig } from "./config.ts";

const some = (names?: string[]): string[] | undefined => (names?.length ? names : undefined);

export function toConfig(
  { id, props, height, catchUp, print, markers }: VisualAttributes,
  placement?: Placement | null,
): VisualConfig {
  const frame = placement
    ? {
        version: placement.version,
        title: placement.title,
        src: placement.src,
        sandbox: placement.sandbox,
        allow: placement.allow,
      }
    : undefined;
  return {
    pack: id,
    frame,
    props: { ...placement?.defaults, ...props },
    auto: height === "auto" || undefined,
    catchUp,
    print,
    markers,
    taken: placement?.taken,
    sync: some(placement?.sync),
    folders: some(placement?.folders),
    localized: some(placement?.localized),
  };
}

/** CSS variables that give the frame its box before anything has loaded, so that nothing shifts. */
export function frameBox(
  height: VisualAttributes["height"],
  placement?: Placement | null,
): Record<string, string> {
  const preferred = placement?.dimensions;
  if (typeof height === "number") return { "--height": `${height}px` };
  if (!preferred) return { "--height": placement === null ? "160px" : "400px" };
  if (height === "auto") return { "--height": `${preferred.height}px` };
  return { "--ratio": `${preferred.width} / ${preferred.height}`, "--frame-width": `${preferred.width}px` };
}

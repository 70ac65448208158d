import { mediaHashes } from "../../formats/media/address.ts";
import type { RenderInput } from "../../formats/page/input.ts";

/** The hash of every upload that a page can show. */
export function uploadsOf({ tree, placements, tables, identity }: RenderInput): string[] {
  return mediaHashes(tree + JSON.stringify([placements, tables, identity.logo]));
}

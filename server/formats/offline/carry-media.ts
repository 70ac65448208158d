/** Decides how each upload travels, and points the article's tree at it. */

import type * as Hast from "hast";
import type { CarriedFiles } from "../../../schemas/parcel.ts";
import type { Document } from "../article/pipeline.ts";
import { SKIP, visit } from "../article/tree/visit.ts";
import { mediaHashes } from "../media/address.ts";
import { mediaTypeOf } from "../media-type.ts";
import { toBase64 } from "./carry-pack.ts";

export interface Upload {
  hash: string;
  type: string;
  /** Its URL path. */
  path: string;
  bytes: Uint8Array;
  /** What is inside, if it is a folder. */
  files: [path: string, bytes: Uint8Array][];
}

export const toDataUrl = (type: string, bytes: Uint8Array): string =>
  `data:${type};base64,${toBase64(bytes)}`;

/** Opened on its own from a host that sends no headers, such a file still runs nothing. */
export const isPassive = (type: string): boolean =>
  /^(?:image\/(?:a?png|jpeg|gif|webp|avif|bmp)|(?:audio|video)\/[\w.-]+)$/.test(type);

export function carryUpload({ hash, type, bytes, files }: Upload): CarriedFiles {
  return Object.fromEntries([
    [`/media/${hash}`, { type, data: toBase64(bytes) }],
    ...files.map(([path, inner]) => [
      `/media/${hash}/${path}`,
      { type: mediaTypeOf(path).type, data: toBase64(inner) },
    ]),
  ]);
}

const showingOwnFiles = ["Audio", "Video", "Download", "Chart", "Map", "Timeline", "Table", "Figure", "Code"];

/** The uploads whose addresses could reach a pack: through its properties, a cue or the state. */
export function uploadsForPacks({ body, model }: Document, elsewhere: unknown): string[] {
  const values: unknown[] = [model, elsewhere];
  visit(body, "element", ({ data }) => {
    if (data?.use && !showingOwnFiles.includes(data.use.name)) values.push({ ...data.use.props, print: "" });
  });
  return mediaHashes(JSON.stringify(values));
}

/**
 * Gives each fixed address the one that `addressOf` has for it, so that pictures need no script. Links to the
 * rest of the site get its origin. Returns whether anything is still loaded from the web.
 */
export function readdress(
  tree: Hast.Nodes,
  home: string,
  addressOf: (hash: string) => string | undefined,
): boolean {
  let usesWeb = false;
  visit(tree, "element", ({ properties, data }) => {
    // A step's picture is left to the script, so that its image is not in the file once for each step.
    if (data?.use?.name === "Still") return SKIP;
    const holder: Record<string, unknown> = data?.use?.props ?? properties;
    for (const name of ["src", "srcSet", "poster", "print"]) {
      if (!holder[name] || ["Chart", "Map", "Timeline", "Table"].includes(data?.use?.name ?? "")) continue;
      const value = [holder[name]].flat().join(", ");
      usesWeb ||= value.includes("https://");
      // A link to an upload is left to the script, which makes it a download.
      if (data?.use?.name !== "Download")
        holder[name] = value.replace(
          /(?<=^|[\s,])\/media\/(\w{64})(?:\.\w+)?(?![\w./])/g,
          (url, hash) => addressOf(hash) ?? url,
        );
    }
    const { href } = properties;
    if (
      typeof href === "string" &&
      !/^(?:#|\/media\/|[a-z][a-z\d+.-]*:)/i.test(href) &&
      URL.canParse(href, home)
    )
      properties.href = new URL(href, home).href;
    return undefined;
  });
  return usesWeb;
}

/** Who can show a dropped file: the built-in figures, and packs whose `mediaTypes` match. */
import type { Manifest } from "../../../schemas/manifest.ts";
import type { Media } from "../../../schemas/media.ts";
import type { Database } from "../../platform/database/tables.ts";
import { listVersions, resolveVersion } from "../packs/versions.ts";

type Handler = Media["handlers"][number];

function matches(pattern: string, type: string): boolean {
  const wanted = pattern.toLowerCase().replace(/^image\/svg$/, "image/svg+xml");
  return wanted.endsWith("/*") ? type.startsWith(wanted.slice(0, -1)) : wanted === type;
}

function builtIn(type: string, url: string, name: string, alt: string): Handler[] {
  const words = (alt || name.replace(/\.\w+$/, "")).replace(/[^\p{L}\p{M}\p{N}.,]+/gu, " ").trim();
  if (/^image\/(?:png|apng|jpeg|gif|webp|avif|bmp|svg\+xml)$/.test(type))
    return [{ title: "Image", snippet: `![${words}](${url})` }];
  if (/^audio\/(?!midi|aiff|amr)/.test(type)) return [{ title: "Audio", snippet: `<Audio src="${url}" />` }];
  if (/^video\/(?:mp4|webm|ogg|quicktime|x-m4v)$/.test(type))
    return [{ title: "Video", snippet: `<Video src="${url}" />` }];
  if (type === "text/csv")
    return ["Chart", "Table"].map((title) => ({ title, snippet: `<${title} src="${url}" />` }));
  if (type === "application/x-bibtex") return [{ title: "Bibliography", snippet: `bibliography: ${url}` }];
  return [];
}

function throughPack({ name, title, properties }: Manifest, url: string): Handler {
  const id = properties?.find(({ type }) => type === "file")?.id ?? "file";
  const key = /^[a-z]\w*$/i.test(id) ? id : JSON.stringify(id);
  return {
    title: title ?? name,
    pack: name,
    snippet: `<Visual id="${name}" props={{ ${key}: "${url}" }} />`,
  };
}

export async function findHandlers(
  db: Database,
  type: string,
  url: string,
  name: string,
  alt = "",
): Promise<Handler[]> {
  const candidates = await db
    .selectFrom("pack_versions")
    .select("pack")
    .distinct()
    .where("manifest", "like", '%"mediaTypes"%')
    .orderBy("pack")
    .execute();
  const handlers = builtIn(type, url, name, alt);
  for (const { pack } of candidates) {
    const manifest = resolveVersion(await listVersions(db, pack))?.manifest;
    if (manifest?.mediaTypes?.some((pattern) => matches(pattern, type)))
      handlers.push(throughPack(manifest, url));
  }
  const filename = name.replace(/[^\p{L}\p{M}\p{N} ._()-]+/gu, "-") || `file.${url.split(".").at(-1)}`;
  return handlers.length > 0
    ? handlers
    : [{ title: "Download", snippet: `<Download src="${url}" filename="${filename}" />` }];
}

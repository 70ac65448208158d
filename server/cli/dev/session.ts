/** Keeps a scratch site the same as the files on disk, and says what the page should show. */

import { resolve, sep } from "node:path";
import type { DevState } from "../../../schemas/dev.ts";
import type { Diagnostic } from "../../../schemas/diagnostic.ts";
import { permissionsSchema } from "../../../schemas/manifest.ts";
import { isError } from "../../base/diagnostics.ts";
import { operator } from "../../core/accounts/actor.ts";
import { previewArticle } from "../../core/articles/preview.ts";
import { grant, requireVersion } from "../../core/packs/lifecycle.ts";
import { toPlacement } from "../../core/packs/versions.ts";
import type { CheckedPack } from "../../formats/pack/read-pack.ts";
import type { Site } from "../../platform/site.ts";
import { isOwnArticle } from "../local-article.ts";

import { zipPack } from "../local-pack.ts";
import type { PackOptions } from "../options.ts";
import type { Sources } from "../sources.ts";
import { type LoadedArticle, loadArticles, loadHandlers, loadMedia, loadPack, replacePack } from "./load.ts";
import type { Front } from "./vite-front.ts";

export interface SessionOptions extends PackOptions {
  grant?: boolean;
}

/** `changed` holds the absolute paths of the files saved since the last call. */
export type Reload = (sources: Sources, changed: string[]) => Promise<Omit<DevState, "articleFirst">>;

export function createSession(site: Site, options: SessionOptions, front?: Front): Reload {
  const packs = new Map<string, DevState["packs"][number] & { hash: string }>();
  const pages = new Map<string, DevState["articles"][number]>();
  const reports = new Map<string, Diagnostic[]>();

  async function storePack(path: string): Promise<CheckedPack> {
    const fronted = path === front?.path;
    const pack = await replacePack(site, await (fronted ? front.standIn(options) : zipPack(path, options)));
    const { manifest, contentHash: hash } = pack;
    const before = packs.get(path);
    // Or an article would go on showing the higher of the two.
    if (before && (before.manifest.name !== manifest.name || before.manifest.version !== manifest.version)) {
      await site.db
        .updateTable("pack_versions")
        .set({ status: "deleted" })
        .where("pack", "=", before.manifest.name)
        .where("version", "=", before.manifest.version)
        .execute();
      site.changes.emit("packs");
    }
    if (options.grant)
      await grant(site, operator, manifest, permissionsSchema.parse(manifest.permissions ?? {}));
    const version = await requireVersion(site.db, manifest);
    if (fronted) front.show(version);
    const edition = (before?.edition ?? 0) + (before?.hash === hash ? 0 : 1);
    packs.set(path, { manifest, placement: toPlacement(version, ""), edition, hash });
    // Vite has the files that the stand-in lacks.
    return { ...pack, warnings: pack.warnings.filter(({ code }) => !fronted || code !== "file-missing") };
  }

  async function showArticle({ path, slug, source, diagnostics }: LoadedArticle): Promise<void> {
    reports.set(path, diagnostics);
    // A half-typed tag would pull the page apart, so the last sound one stays.
    if (!slug || source === undefined || (diagnostics.some(isError) && pages.has(path))) return;
    const preview = await previewArticle(site, slug, source, { forWriter: true }).catch(() => undefined);
    if (preview) pages.set(path, { slug, html: preview.html });
  }

  return async (sources, changed) => {
    const isDue = (path: string): boolean =>
      !reports.has(path) || changed.some((file) => (file + sep).startsWith(resolve(path) + sep));
    const handlers = site.settings.CUEBOOK_HANDLERS;
    if (handlers && isDue(handlers)) reports.set(handlers, await loadHandlers(site, handlers));
    const saved = changed.length > 0 && changed.every((file) => file.endsWith(".mdx"));
    for (const path of sources.packs)
      if (!reports.has(path) || (!saved && isDue(path)))
        reports.set(path, await loadPack(path, () => storePack(path)));
    for (const path of sources.media.filter(isDue)) reports.set(path, await loadMedia(site, path));
    // An article's checks depend on the packs and the handlers.
    for await (const article of loadArticles(
      site,
      sources.articles.filter((path) => !saved || isDue(path) || !isOwnArticle(path)),
    ))
      await showArticle(article);
    return {
      packs: sources.packs.flatMap((path) => packs.get(path) ?? []),
      articles: sources.articles.flatMap((path) => pages.get(path) ?? []),
      diagnostics: [handlers, ...Object.values(sources).flat()].flatMap((path) => reports.get(path) ?? []),
    };
  };
}

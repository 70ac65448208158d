/** Puts files from disk into a scratch site, by the same code that takes them from the API. */

import { readFile } from "node:fs/promises";
import type { Diagnostic } from "../../../schemas/diagnostic.ts";
import { operator } from "../../core/accounts/actor.ts";
import { storePacks } from "../../core/articles/imported.ts";
import { saveArticle } from "../../core/articles/save.ts";
import { dropUnusedLinkings } from "../../core/libraries/store.ts";
import { takeLibraries } from "../../core/libraries/take.ts";
import { storeMedia, uploadMedia } from "../../core/media/store.ts";
import { emptyVersion } from "../../core/packs/lifecycle.ts";
import { uploadPack } from "../../core/packs/upload.ts";
import type { CheckedPack } from "../../formats/pack/read-pack.ts";
import { atomically } from "../../platform/atomically.ts";
import { dropUnusedBlobs } from "../../platform/database/blobs.ts";
import { loadModule } from "../../platform/handlers/module.ts";
import type { Site } from "../../platform/site.ts";
import { diagnosticsOf } from "../failure.ts";
import { readPulledLibraries } from "../folder/libraries.ts";
import { isOwnArticle, type LocalArticle, readArticles } from "../local-article.ts";

import { checkPack, type LocalPack, placeIn, zipPack } from "../local-pack.ts";
import type { PackOptions } from "../options.ts";
import type { Sources } from "../sources.ts";

/** On a scratch site a version does change: it is whatever was last saved. A bad save leaves the one before. */
export async function replacePack(site: Site, local: LocalPack): Promise<CheckedPack> {
  const pack = await checkPack(local, site.settings);
  const pulled = await readPulledLibraries(local.path);
  const key = { pack: pack.manifest.name, version: pack.manifest.version };
  await atomically(site, async (inside) => {
    const { db } = inside;
    const old = await emptyVersion(inside, pack.manifest);
    await db
      .deleteFrom("pack_versions")
      .where((eb) => eb.and(key))
      .execute();
    const brought = pulled && (await takeLibraries(inside, pulled.hash, pulled.files));
    const { warnings } = await uploadPack(inside, operator, local.zip, local.given, brought);
    pack.warnings = placeIn(
      local.path,
      warnings.filter(({ code }) => code !== "cue-dropped"),
    );
    await dropUnusedBlobs(db, [...old, ...(await dropUnusedLinkings(db))]);
    return "keep";
  });
  return pack;
}

/** Each gives the diagnostics of one file, and throws nothing for a bad one. */
async function attempt(
  path: string,
  load: () => Promise<Diagnostic[]>,
  ownFiles = false,
): Promise<Diagnostic[]> {
  return (await load().catch(diagnosticsOf)).map((one) => ({ ...one, file: (ownFiles && one.file) || path }));
}

export function loadPack(path: string, store: () => Promise<CheckedPack>): Promise<Diagnostic[]> {
  return attempt(path, async () => (await store()).warnings, true);
}

/** A module that cannot be loaded leaves the one before at work. */
export function loadHandlers(site: Site, path: string): Promise<Diagnostic[]> {
  return attempt(path, async () => {
    site.handlers.current = await loadModule(path);
    site.changes.emit("articles");
    return [];
  });
}

export function loadMedia(site: Site, path: string): Promise<Diagnostic[]> {
  return attempt(path, async () => {
    const media = await site.lanes.uploads.run("readMedia", {
      file: await readFile(path),
      limits: site.settings,
    });
    await site.db.transaction().execute((db) => storeMedia(db, operator, media));
    return [];
  });
}

export interface LoadedArticle extends Pick<LocalArticle, "path" | "diagnostics"> {
  slug?: string;
  source?: string;
}

async function storeArticle(site: Site, article: LocalArticle): Promise<Diagnostic[]> {
  const { path, slug, source, files, converted } = article;
  if (source === undefined) return [];
  for (const { bytes, name } of files) await uploadMedia(site, operator, bytes, name);
  const ofPacks = await storePacks(site, operator, article);
  const found = await saveArticle(site, { slug, source, status: "published", actor: operator }).then(
    ({ warnings }) => warnings,
    diagnosticsOf,
  );
  // This machine's fonts say nothing of the site's. A converted text has lines of its own.
  return [
    ...ofPacks,
    ...found
      .filter(({ code }) => code !== "missing-font")
      .map((one) => ({ ...one, file: (converted && one.file) || path })),
  ];
}

/** Documents of other tools are converted together, so that their links to each other hold. */
export async function* loadArticles(site: Site, paths: string[]): AsyncGenerator<LoadedArticle> {
  const own = paths.filter(isOwnArticle);
  for (const group of [...own.map((path) => [path]), paths.filter((path) => !own.includes(path))]) {
    try {
      for await (const article of readArticles(group))
        yield {
          ...article,
          diagnostics: [
            ...article.diagnostics,
            ...(await attempt(article.path, () => storeArticle(site, article), true)),
          ],
        };
    } catch (cause) {
      const [path = ""] = group;
      yield { path, diagnostics: await attempt(path, () => Promise.reject(cause)) };
    }
  }
}

export async function loadSources(
  site: Site,
  { packs, media, articles }: Sources,
  options: PackOptions,
): Promise<Diagnostic[]> {
  const diagnostics: Diagnostic[] = [];
  for (const path of packs)
    diagnostics.push(...(await loadPack(path, async () => replacePack(site, await zipPack(path, options)))));
  for (const path of media) diagnostics.push(...(await loadMedia(site, path)));
  for await (const article of loadArticles(site, articles)) diagnostics.push(...article.diagnostics);
  return diagnostics;
}

/** The services that a handler is given. */
import { randomBytes } from "node:crypto";
import { LRUCache } from "lru-cache";
import type { LiveEvent, Outcome } from "../../../schemas/live.ts";
import { megabyte } from "../../base/settings.ts";
import type { Actor } from "../../core/accounts/actor.ts";
import type { LiveArticle } from "../../core/articles/live.ts";
import { mediaTypeOf } from "../../formats/media-type.ts";
import { timeId } from "../../platform/database/ids.ts";
import type { HandlerContext, ReaderFile } from "../../platform/handlers/define.ts";
import type { Module } from "../../platform/handlers/module.ts";
import type { Site } from "../../platform/site.ts";
import type { Reader } from "./record.ts";
import { Declined } from "./rules.ts";

export interface Occasion {
  site: Site;
  module: Module;
  live: LiveArticle;
  reader: Reader;
  user: Actor | undefined;
  event: LiveEvent;
}

const mostFiles = 10;

async function storeFile(
  { site: { db }, reader, live }: Occasion,
  { name, content, type = mediaTypeOf(name).type }: ReaderFile,
): Promise<string> {
  const bytes = new Uint8Array(Buffer.from(content));
  if (bytes.length > 10 * megabyte) throw new Error(`The file ${name} is over 10 MB.`);
  const id = timeId() + randomBytes(16).toString("hex");
  await db
    .insertInto("live_files")
    .values({
      id,
      state_id: reader.id,
      name,
      type,
      bytes,
      expires_at: new Date(Date.now() + 86_400_000).toISOString(),
    })
    .execute();
  const newest = db
    .selectFrom("live_files")
    .select("id")
    .where("state_id", "=", reader.id)
    .orderBy("id", "desc")
    .limit(mostFiles);
  await db.deleteFrom("live_files").where("state_id", "=", reader.id).where("id", "not in", newest).execute();
  return `/api/articles/${live.article.slug}/files/${id}`;
}

/** One for each module, so that a reload starts afresh. Values are kept as JSON, so no reader's handler can alter another's copy. */
const caches = new WeakMap<Module, LRUCache<string, string, () => unknown>>();

function cacheOf(module: Module): LRUCache<string, string, () => unknown> {
  const cache =
    caches.get(module) ??
    new LRUCache<string, string, () => unknown>({
      maxSize: 32 * megabyte,
      sizeCalculation: (json, key) => json.length + key.length + 100,
      ttl: 1,
      ignoreFetchAbort: true,
      fetchMethod: async (_key, _stale, { context: make }) => JSON.stringify({ value: await make() }),
    });
  caches.set(module, cache);
  return cache;
}

export function createContext(occasion: Occasion, signal: AbortSignal, outcome: Outcome): HandlerContext {
  const { live, user, event, module } = occasion;
  const call = event.type === "call" ? event : undefined;
  const widgets = [...live.outline.visuals, ...live.outline.widgets];
  return {
    article: { slug: live.article.slug, title: live.frontMatter.title },
    widget: widgets.some(({ id }) => id === call?.widget?.split("-")[0]) ? call?.widget : undefined,
    event: call?.event ?? event.type,
    item: call?.item,
    user: user ?? null,
    signal,
    file: (file) => storeFile(occasion, file),
    async download(file) {
      outcome.download = { url: await storeFile(occasion, file), name: file.name };
    },
    cached: async (key, seconds, make) =>
      JSON.parse(
        await cacheOf(module).forceFetch(key, {
          ttl: Math.max(1, Math.round(seconds * 1000)),
          context: make,
        }),
      ).value,
    refuse(message) {
      throw new Declined(message);
    },
  };
}

import { readdir, readFile } from "node:fs/promises";
import { settingsSchema } from "../../../schemas/settings.ts";
import { projectPath } from "../../base/project.ts";
import { Refusal } from "../../base/refusal.ts";
import { operator } from "../../core/accounts/actor.ts";
import { findArticle } from "../../core/articles/queries.ts";
import { saveArticle } from "../../core/articles/save.ts";
import { uploadMedia } from "../../core/media/store.ts";
import { uploadPack } from "../../core/packs/upload.ts";
import { mediaPath } from "../../formats/media/address.ts";
import { zipFolder } from "../../formats/zip/write.ts";
import type { Site } from "../../platform/site.ts";

/** Loads the examples into an empty database, once: a start that is cut off goes on, and deleted ones stay so. */
export async function loadExamples(given: Site): Promise<void> {
  const { db } = given;
  if (!given.settings.CUEBOOK_EXAMPLES) return;
  const fact = await db.selectFrom("facts").select("value").where("name", "=", "examples").executeTakeFirst();
  if (fact?.value === "loaded") return;
  const used =
    (await db.selectFrom("packs").select("name").limit(1).executeTakeFirst()) ??
    (await db.selectFrom("slugs").select("slug").limit(1).executeTakeFirst());
  if (used && !fact) return;
  await db
    .insertInto("facts")
    .values({ name: "examples", value: "loading" })
    .onConflict((conflict) => conflict.doNothing())
    .execute();

  // The operator's limits are for users' uploads.
  const limits = Object.entries(settingsSchema.parse({})).filter(([name]) => name.startsWith("CUEBOOK_MAX_"));
  // The examples need no trial.
  const site = { ...given, keepers: [], settings: { ...given.settings, ...Object.fromEntries(limits) } };
  const packs = (await readdir(projectPath("dist/examples"))).map((name) => `dist/examples/${name}`);
  for (const folder of ["packs/starter", ...packs]) {
    await uploadPack(site, operator, await zipFolder(projectPath(folder)), {});
  }
  const media = new Map<string, string>();
  for (const name of await readdir(projectPath("packs/example-media"))) {
    media.set(
      name,
      mediaPath(await uploadMedia(site, operator, await readFile(projectPath("packs/example-media", name)))),
    );
  }
  // The home page lists the newest first, and the explainer should lead.
  const slugs = await listExamples();
  for (const slug of [...slugs.filter((one) => one !== "example-gps"), "example-gps"]) {
    if (await findArticle(db, slug)) continue;
    const text = await readFile(projectPath("packs/examples", `${slug}.mdx`), "utf8");
    const source = text.replace(/\.\.\/example-media\/([\w.]+)/g, (_, name: string) => media.get(name) ?? "");
    const handlers = source.match(/(?<= handler=")\w+/g) ?? [];
    if (!handlers.every((name) => site.handlers.current?.handlers.has(name))) continue;
    // Another server may be starting on the same database.
    await saveArticle(site, { slug, source, status: "published", actor: operator, ifNoneMatch: "*" }).catch(
      (error) => {
        if (!(error instanceof Refusal) || error.code !== "exists") throw error;
      },
    );
  }
  await db.updateTable("facts").set({ value: "loaded" }).where("name", "=", "examples").execute();
}

export async function listExamples(): Promise<string[]> {
  const names = await readdir(projectPath("packs/examples"));
  return names.filter((name) => name.endsWith(".mdx")).map((name) => name.slice(0, -4));
}

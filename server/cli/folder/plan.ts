/** Works out what a push must send: only what differs from the site. */

import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { type ArticleContent, type Content, contentFormat, type Push } from "../../../schemas/content.ts";
import type { Diagnostic } from "../../../schemas/diagnostic.ts";
import { error, quote, warning } from "../../base/diagnostics.ts";
import {
  findEarlier,
  fingerprint,
  type Item,
  itemsOf,
  keyOf,
  siteFingerprint,
  siteKey,
} from "../../formats/fingerprint.ts";
import { contentHashOf } from "../../formats/pack/content-hash.ts";
import { Failure } from "../failure.ts";
import { readTree } from "../files.ts";
import { namesNeeded } from "./libraries.ts";
import type { Folder } from "./read.ts";

export interface PushOptions {
  dryRun?: boolean;
  prune?: boolean;
  force?: boolean;
}

interface Plan {
  changes: Push;
  parts: Uint8Array<ArrayBuffer>[];
  warnings: Diagnostic[];
}

export async function planPush(
  folder: Folder,
  site: Content,
  { dryRun = false, prune, force }: PushOptions,
): Promise<Plan> {
  const { zipFiles } = await import("../../formats/zip/write.ts");
  const changes: Push = {
    format: contentFormat,
    dryRun,
    articles: [],
    versions: [],
    libraries: [],
    media: [],
    removals: [],
    retired: [],
  };
  const plan: Plan = { changes, parts: [], warnings: [] };
  const baseOf = (held: Item | undefined): string | undefined =>
    held && (force ? fingerprint(held) : folder.bases.get(keyOf(held)));
  /** The site's items that the folder has no copy of. */
  const unmatched = itemsOf(site);

  for (const { files, ...content } of folder.versions) {
    const held = site.versions.find((one) => keyOf(one) === keyOf(content));
    unmatched.delete(keyOf(content));
    if (fingerprint(held) === fingerprint({ ...content, files })) continue;
    const hasFiles = held && contentHashOf(held.files) === contentHashOf(files);
    const zip = hasFiles
      ? new Uint8Array()
      : await zipFiles(await readTree(join(folder.path, keyOf(content))));
    changes.versions.push({ content, base: baseOf(held), size: zip.length });
    plan.parts.push(zip);
  }

  const libraries = await readLibraries(folder, site, changes);
  changes.libraries = libraries.map(({ length }) => ({ size: length }));
  plan.parts.unshift(...libraries);
  const stored = new Set(site.media);
  for (const name of folder.media.filter((one) => !stored.has(one))) {
    const bytes = await readFile(join(folder.path, "media", name));
    const { title = /^[0-9a-f]{64}\./.test(name) ? undefined : name, alt } =
      folder.mediaRecords.find(({ file }) => file === name) ?? {};
    changes.media.push({ name, size: bytes.length, title, alt });
    plan.parts.push(bytes);
  }

  const described = new Set(site.mediaRecords.map(({ file, title, alt }) => [file, title, alt].join("\n")));
  for (const { file, title, alt } of folder.mediaRecords)
    if (stored.has(file) && !described.has([file, title, alt].join("\n")))
      plan.warnings.push(
        warning(
          "media-described",
          `The site has another name or alt text for ${file}, which replaces yours (${quote(alt ?? title)}). Change alt text under Media in the dashboard.`,
          { file: "media.jsonl" },
        ),
      );

  for (const content of folder.articles) {
    const held = findEarlier(site, content);
    if (held) unmatched.delete(keyOf(held));
    const known = [...(held?.usedWidgets ?? []), ...(held?.formerSlugs ?? [])];
    const same = held?.slug === content.slug && fingerprint(held) === fingerprint(content);
    if (!same || [...content.usedWidgets, ...content.formerSlugs].some((one) => !known.includes(one)))
      changes.articles.push({ content, base: same ? fingerprint(held) : baseOf(held) });
  }
  refuseUnmerged(changes);
  refuseExposed(folder, changes, [...unmatched.values()]);
  const identity = siteFingerprint(site.site);
  if (folder.site && siteFingerprint(folder.site) !== (identity ?? siteFingerprint({})))
    changes.site = { content: folder.site, base: force ? identity : folder.bases.get(siteKey) };

  // What the folder never had is someone else's new work, and is left alone.
  const deleted = new Set(folder.retired.map(keyOf));
  for (const [key, held] of [...unmatched].filter(([one]) => folder.bases.has(one) || deleted.has(one))) {
    const what = "slug" in held ? { article: held.slug } : { pack: held.name, version: held.version };
    if (prune) changes.removals.push({ what, base: baseOf(held) });
    else
      plan.warnings.push(
        warning(
          "not-pruned",
          "The folder no longer has it, but it stays on the site. Add --prune to delete it there.",
          { file: key },
        ),
      );
  }
  const spent = new Set(site.retired.map(keyOf));
  changes.retired = folder.retired.filter((one) => !spent.has(keyOf(one)));
  return plan;
}

/** To Markdown, git's conflict markers are text like any other, and readers would get them. */
function refuseUnmerged({ articles }: Push): void {
  const problems = articles.flatMap(({ content: { slug, published = "" } }) => {
    const prose = published.replace(/^(`{3,}|~{3,}).*?^\1/gms, (code) => code.replace(/.+/g, ""));
    const line = prose.split("\n").findIndex((text) => text.startsWith("<<<<<<< ")) + 1;
    return line
      ? [
          error("unmerged", "A merge left its markers here. Finish the merge.", {
            file: `articles/${slug}.mdx`,
            line,
          }),
        ]
      : [];
  });
  if (problems.length > 0) throw new Failure("invalid", "Nothing was changed.", problems);
}

/** A closed article's file that is renamed without its line would be a new article, and so a public one. */
function refuseExposed({ unrecorded }: Folder, { articles }: Push, missing: Item[]): void {
  // Runs of letters, since not every script has spaces.
  const runsOf = ({ published, draft }: ArticleContent): string[] =>
    [...(published ?? draft ?? "").replace(/^---\r?\n.*?^---/ms, "").matchAll(/(?=(\p{L}.{11}))/gsu)].map(
      ([, run = ""]) => run,
    );
  const added = articles.filter(({ content, base }) => !base && unrecorded.has(content.slug));
  const closed = (added.length > 0 ? missing : []).flatMap((item) =>
    "slug" in item && item.access !== "public" ? { item, runs: new Set(runsOf(item)) } : [],
  );
  const problems = (closed.length > 0 ? added : []).flatMap(({ content }) => {
    const runs = runsOf(content);
    const earlier = closed.find(
      (one) =>
        (one.item.published ?? one.item.draft) === (content.published ?? content.draft) ||
        runs.filter((run) => one.runs.has(run)).length > Math.min(runs.length, one.runs.size) / 2,
    )?.item;
    return earlier
      ? error(
          "would-be-public",
          `This looks like ${quote(earlier.slug)} under a new name. That is for members, and this would be public. In its line of articles.jsonl, change "slug" to ${quote(content.slug)}, and add the old one to "formerSlugs".`,
          { file: `${content.published === undefined ? "drafts" : "articles"}/${content.slug}.mdx` },
        )
      : [];
  });
  if (problems.length > 0) throw new Failure("invalid", "Nothing was changed.", problems);
}

/** The files that the new versions' libraries need and the site lacks. The site names any that is missing or damaged. */
async function readLibraries(
  folder: Folder,
  site: Content,
  { versions }: Push,
): Promise<Uint8Array<ArrayBuffer>[]> {
  const names = new Set<string>();
  for (const { content, size } of versions)
    if (content.libraries && size > 0)
      for (const name of await namesNeeded(folder.path, content.libraries)) names.add(name);
  return Promise.all(
    [...names]
      .filter((name) => folder.libraries.includes(name) && !site.libraries.includes(name))
      .map((name) => readFile(join(folder.path, "libraries", name))),
  );
}

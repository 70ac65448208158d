/** Makes a folder hold what a merge decided. Files that are already right are not touched. */

import { mkdir, mkdtemp, readFile, rename, rm, rmdir, writeFile } from "node:fs/promises";
import { dirname, join } from "node:path";
import pLimit from "p-limit";
import { type Content, contentFormat, contentSchema } from "../../../schemas/content.ts";
import { sha256 } from "../../base/hash.ts";
import { keyOf, siteKey } from "../../formats/fingerprint.ts";
import type { Client } from "../client.ts";
import { Failure } from "../failure.ts";
import { kindOf } from "../files.ts";
import type { Merged } from "./merge.ts";
import { basesFolder, type Folder, formatFile } from "./read.ts";

/** A file's text, or the hash under which the site has its bytes. */
type Wanted = string | { hash: string };

export async function fetchContent(client: Client): Promise<Content> {
  const response = await client.request("GET", "/api/content");
  const { data } = contentSchema.safeParse(await response.json().catch(() => undefined));
  if (data) return data;
  throw new Failure(
    "unreachable",
    `${client.url} does not give its content in format ${contentFormat}. Run the same release of Cuebook on both sides.`,
  );
}

function toLines(records: Parameters<typeof keyOf>[0][]): string {
  return records
    .toSorted((a, b) => (keyOf(a) < keyOf(b) ? -1 : 1))
    .map((record) => `${JSON.stringify(record)}\n`)
    .join("");
}

function layOut({
  site,
  articles,
  versions,
  media,
  mediaRecords,
  libraries,
  retired,
  bases,
}: Merged): Map<string, Wanted> {
  const files = new Map<string, Wanted>([[formatFile, `{ "format": ${contentFormat} }\n`]]);
  if (site) files.set(siteKey, `${JSON.stringify(site, null, 2)}\n`);
  for (const { slug, published, draft } of articles) {
    if (published !== undefined) files.set(`articles/${slug}.mdx`, published);
    if (draft !== undefined) files.set(`drafts/${slug}.mdx`, draft);
  }
  for (const version of versions)
    for (const { path, hash } of version.files) files.set(`${keyOf(version)}/${path}`, { hash });
  for (const name of media) files.set(`media/${name}`, { hash: name.slice(0, 64) });

  for (const name of libraries) files.set(`libraries/${name}`, { hash: name.slice(0, 64) });
  const inOrder = (a: string, b: string): number => a.length - b.length || (a < b ? -1 : 1);
  files.set(
    "articles.jsonl",
    toLines(
      articles.map(({ slug, access, groups, usedWidgets, formerSlugs, address, publishedAt }) => ({
        slug,
        access,
        groups,
        usedWidgets: usedWidgets.toSorted(inOrder),
        formerSlugs: formerSlugs.toSorted(),
        address,
        publishedAt,
      })),
    ),
  );
  files.set(
    "packs.jsonl",
    toLines(
      versions.map(({ name, version, status, granted, libraries }) => ({
        name,
        version,
        status,
        granted,
        libraries,
      })),
    ),
  );
  files.set("media.jsonl", toLines(mediaRecords));
  files.set("retired.jsonl", toLines(retired));
  // Last, so that a pull that is cut off claims nothing that it has not written.
  for (const [key, base] of bases) if (base) files.set(`${basesFolder}/${key}`, `${base}\n`);
  return files;
}

/** Gives the number of files that changed. Everything is downloaded before the first does. */
export async function writeFolder(
  client: Client,
  { path, hashes }: Folder,
  merged: Merged,
  report: (detail: string) => void,
): Promise<number> {
  const files = layOut(merged);
  // A folder with nothing to say of its media stays as earlier releases wrote it.
  if (merged.mediaRecords.length === 0 && !kindOf(path, "media.jsonl")) files.delete("media.jsonl");
  // Git must not change line endings: a version's files are compared byte for byte.
  if (!kindOf(path, ".gitattributes")) files.set(".gitattributes", "* -text\n");
  const due: [file: string, wanted: Wanted][] = [];
  for (const [file, wanted] of files) {
    const held =
      hashes.get(file) ??
      (kindOf(path, file) === "file" ? sha256(await readFile(join(path, file))) : undefined);
    if (held !== (typeof wanted === "string" ? sha256(wanted) : wanted.hash)) due.push([file, wanted]);
  }
  // A version that is not on the site yet still needs its libraries.
  const unsent = merged.versions.some(
    ({ libraries }) => libraries && !files.has(`libraries/${libraries}.json`),
  );
  const stale = [...hashes.keys()].filter(
    (file) => !files.has(file) && !file.startsWith("media/") && !(unsent && file.startsWith("libraries/")),
  );

  await mkdir(path, { recursive: true });
  const staging = await mkdtemp(join(path, ".pulling-"));
  const few = pLimit(6);
  let done = 0;
  try {
    const outcomes = await Promise.allSettled(
      due.map(([, wanted], index) =>
        few(async () => {
          await writeFile(
            join(staging, String(index)),
            typeof wanted === "string" ? wanted : await download(client, wanted.hash),
          );
          report(`${++done} of ${due.length} files`);
        }),
      ),
    );
    for (const outcome of outcomes) if (outcome.status === "rejected") throw outcome.reason;
    for (const file of stale) await remove(path, file);
    for (const [index, [file]] of due.entries()) {
      await mkdir(dirname(join(path, file)), { recursive: true });
      await rename(join(staging, String(index)), join(path, file));
    }
  } finally {
    await rm(staging, { recursive: true, force: true });
  }
  return due.length + stale.length;
}

async function download(client: Client, hash: string): Promise<Uint8Array> {
  const response = await client.request("GET", `/api/content/files/${hash}`);
  const bytes = new Uint8Array(await response.arrayBuffer().catch(() => new ArrayBuffer(0)));
  if (sha256(bytes) === hash) return bytes;
  throw new Failure(
    "unreachable",
    `A file from ${client.url} arrived damaged, so nothing was written. Pull again.`,
  );
}

/** With the folders that it leaves empty. */
async function remove(root: string, file: string): Promise<void> {
  await rm(join(root, file), { force: true });
  for (let folder = dirname(file); folder !== "."; folder = dirname(folder))
    await rmdir(join(root, folder)).catch(() => undefined);
}

/** Reads a pulled folder. docs/operators/content-in-git.md describes the layout. */

import { isUtf8 } from "node:buffer";
import { lstat, readFile } from "node:fs/promises";
import { join } from "node:path";
import * as jsonc from "jsonc-parser";
import type { z } from "zod";
import {
  articleRecordSchema,
  type Content,
  contentFormat,
  mediaRecordSchema,
  retiredSchema,
  versionRecordSchema,
} from "../../../schemas/content.ts";
import type { Diagnostic } from "../../../schemas/diagnostic.ts";
import { identityChangeSchema } from "../../../schemas/site.ts";
import { describeIssue, error } from "../../base/diagnostics.ts";
import { sha256 } from "../../base/hash.ts";
import { keyOf, siteKey } from "../../formats/fingerprint.ts";
import { Failure } from "../failure.ts";
import { kindOf, namesIn, readTree } from "../files.ts";

export const formatFile = "cuebook.json";
export const basesFolder = ".cuebook";

export interface Folder extends Content {
  path: string;
  /** The fingerprint that each article and version had on the site at the last pull or push. */
  bases: Map<string, string | undefined>;
  /** The articles that have no line, and so are public. */
  unrecorded: Set<string>;
  /** The hash of every file that a pull looks after, by its path. */
  hashes: Map<string, string>;
}

export async function readFolder(path: string): Promise<Folder> {
  await requireFormat(path);
  const folder: Folder = {
    path,
    format: contentFormat,
    articles: [],
    versions: [],
    media: [],
    libraries: [],
    retired: [],
    mediaRecords: [],
    bases: new Map(),
    unrecorded: new Set(),
    hashes: new Map(),
  };
  const problems: Diagnostic[] = [];
  const texts = new Map<string, string>();
  // A folder at a time, so that only one version's files are in memory.
  const take = async (
    inside: string,
    keepText: boolean,
    skip?: (file: string) => boolean,
  ): Promise<{ path: string; hash: string }[]> => {
    const files = kindOf(path, inside) === "folder" ? await readTree(join(path, inside), skip) : [];
    return [...files].map(([file, bytes]) => {
      const hash = sha256(bytes);
      folder.hashes.set(`${inside}/${file}`, hash);
      if (keepText) texts.set(`${inside}/${file}`, Buffer.from(bytes).toString());
      if (keepText && !isUtf8(bytes))
        problems.push(
          error("not-utf-8", "It is not UTF-8, and letters would be lost. Save it as UTF-8.", {
            file: `${inside}/${file}`,
          }),
        );
      return { path: file, hash };
    });
  };
  const check = <Value>(schema: z.ZodType<Value>, value: unknown, file: string, line?: number): Value[] => {
    const result = schema.safeParse(value, { reportInput: true });
    problems.push(
      ...(result.error?.issues ?? []).map((issue) =>
        error("bad-record", describeIssue(issue), { file, line }),
      ),
    );
    return result.success ? [result.data] : [];
  };
  const records = async <Value extends Parameters<typeof keyOf>[0]>(
    file: string,
    schema: z.ZodType<Value>,
  ): Promise<Map<string, Value>> => {
    const found = new Map<string, Value>();
    const lines = kindOf(path, file) ? (await readFile(join(path, file), "utf8")).split("\n") : [];
    for (const [index, text] of lines.entries()) {
      const place = { file, line: index + 1 };
      if (!text.trim()) continue;
      const faults: jsonc.ParseError[] = [];
      const value = jsonc.parse(text, faults);
      if (faults.length > 0)
        problems.push(
          error("bad-record", "This line is not JSON. If a merge left it, finish the merge.", place),
        );
      for (const record of faults.length > 0 ? [] : check(schema, value, file, place.line)) {
        if (found.has(keyOf(record)))
          problems.push(error("bad-record", `${keyOf(record)} has a line above too. Keep one.`, place));
        found.set(keyOf(record), record);
      }
    }
    return found;
  };

  const notArticle = (file: string): boolean => !/^[^.][^/]*\.mdx$/.test(file);
  const sources = [
    ...(await take("articles", true, notArticle)),
    ...(await take("drafts", true, notArticle)),
  ];
  const articleRecords = await records("articles.jsonl", articleRecordSchema);
  for (const slug of new Set(sources.map((file) => file.path.slice(0, -".mdx".length)))) {
    const [published, draft] = [texts.get(`articles/${slug}.mdx`), texts.get(`drafts/${slug}.mdx`)];
    const file = `${published === undefined ? "drafts" : "articles"}/${slug}.mdx`;
    if (!articleRecords.has(keyOf({ slug }))) folder.unrecorded.add(slug);
    for (const record of check(articleRecordSchema, articleRecords.get(keyOf({ slug })) ?? { slug }, file))
      folder.articles.push({ ...record, published, draft: draft === published ? undefined : draft });
  }

  const versionRecords = await records("packs.jsonl", versionRecordSchema);
  for (const name of await namesIn(path, "packs"))
    for (const version of await namesIn(path, "packs", name)) {
      const key = keyOf({ name, version });
      if (kindOf(path, key) === "file")
        problems.push(
          error("misplaced", "A pack's files go in packs/NAME/VERSION/. Move this there.", { file: key }),
        );
      const files = await take(key, false);
      if (files.length > 0)
        for (const record of check(versionRecordSchema, versionRecords.get(key) ?? { name, version }, key))
          folder.versions.push({ ...record, files });
    }

  for (const name of await namesIn(path, "media")) {
    const file = join(path, "media", name);
    const hash = (await lstat(file)).isFile() && sha256(await readFile(file));
    if (hash) folder.hashes.set(`media/${name}`, hash);
    if (!hash)
      problems.push(
        error("misplaced", "It is a folder or a link. Put the files themselves directly in media/.", {
          file: `media/${name}`,
        }),
      );
    else if (/^[0-9a-f]{64}\./.test(name) && !name.startsWith(hash))
      problems.push(
        error(
          "media-edited",
          "It is named by its content, which has changed. Give it any other name, and push says its new address.",
          { file: `media/${name}` },
        ),
      );
    else folder.media.push(name);
  }

  folder.mediaRecords = [...(await records("media.jsonl", mediaRecordSchema)).values()];
  folder.libraries = (await take("libraries", false, (file) => !/^[0-9a-f]{64}\.\w+$/.test(file))).map(
    (file) => file.path,
  );
  if (kindOf(path, siteKey)) {
    const faults: jsonc.ParseError[] = [];
    const value = jsonc.parse(await readFile(join(path, siteKey), "utf8"), faults);
    if (faults.length > 0)
      problems.push(
        error("bad-record", "It is not JSON. If a merge left it, finish the merge.", { file: siteKey }),
      );
    else [folder.site] = check(identityChangeSchema, value, siteKey);
  }
  folder.retired = [...(await records("retired.jsonl", retiredSchema)).values()];
  for (const { path: key } of await take(basesFolder, true))
    folder.bases.set(key, texts.get(`${basesFolder}/${key}`)?.trim());
  if (problems.length > 0)
    throw new Failure("invalid", `Nothing was changed, because ${path} cannot be read as it is.`, problems);
  return folder;
}

async function requireFormat(path: string): Promise<void> {
  if (!kindOf(path, formatFile)) return;
  const { format } = Object(jsonc.parse(await readFile(join(path, formatFile), "utf8")));
  if (format === contentFormat) return;
  const cure = format > contentFormat ? "Upgrade Cuebook." : "Restore that file from git.";
  throw new Failure(
    "invalid",
    `${join(path, formatFile)} gives the format ${format}, but this release reads format ${contentFormat}. ${cure}`,
  );
}

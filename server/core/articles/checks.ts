/** Checks an article against the packs and files as they are now. They can change, so nothing here is stored. */

import semver from "semver";
import type { Widget } from "../../../schemas/articles.ts";
import type { Diagnostic } from "../../../schemas/diagnostic.ts";
import type { PackVersion } from "../../../schemas/packs.ts";
import { didYouMean, quote } from "../../base/diagnostics.ts";
import { createReport, inTextOrder, type Report } from "../../formats/article/tree/report.ts";
import { checkAgainstManifest } from "../../formats/article/widgets/manifest-checks.ts";
import type { Outline, OutlineVisual } from "../../formats/article/widgets/stored-outline.ts";
import { tableKey } from "../../formats/table/table-key.ts";
import type { Database } from "../../platform/database/tables.ts";
import type { Site } from "../../platform/site.ts";
import { readTables } from "../media/tables.ts";
import { listVersions, resolveVersion } from "../packs/versions.ts";
import { checkFonts } from "./font-check.ts";

export interface Resolved extends OutlineVisual {
  versions: PackVersion[];
  shown?: PackVersion;
}

export async function resolveVisuals(
  db: Database,
  { visuals }: Pick<Outline, "visuals">,
): Promise<Resolved[]> {
  const packs = new Map<string, PackVersion[]>();
  for (const { pack } of visuals) packs.set(pack, packs.get(pack) ?? (await listVersions(db, pack)));
  return visuals.map((visual) => {
    const versions = packs.get(visual.pack) ?? [];
    return { ...visual, versions, shown: resolveVersion(versions, visual.range) };
  });
}

export interface Checked {
  visuals: Resolved[];
  widgets: Widget[];
  /** With the compiler's own, in the order of the text. */
  diagnostics: Diagnostic[];
}

export async function checkOutline(
  site: Pick<Site, "db" | "lanes" | "handlers">,
  slug: string,
  outline: Outline,
  compiled: Diagnostic[],
): Promise<Checked> {
  const report = createReport(`${slug}.mdx`);
  const visuals = await resolveVisuals(site.db, outline);
  const anyMissing = visuals.some(({ versions }) => versions.length === 0);
  const names = anyMissing
    ? (await site.db.selectFrom("packs").select("name").limit(2000).execute()).map(({ name }) => name)
    : [];
  visuals.forEach((visual, index) => {
    if (visual.shown) checkAgainstManifest(visual, visual.shown.manifest, outline, report);
    else if (visual.pack) reportMissing(visual, index < 100 ? names : [], report);
  });
  await checkFiles(site, outline, report);
  await checkFonts(outline.letters, report);
  const known = [...(site.handlers.current?.handlers.keys() ?? [])];
  for (const { name, at } of outline.handlers.filter((handler) => !known.includes(handler.name))) {
    const hint =
      didYouMean(name, known) || " Ask the operator to add it to the module that CUEBOOK_HANDLERS names.";
    report.warn("unknown-handler", `The server has no handler ${quote(name)}.${hint}`, at);
  }
  const widgets = [
    ...visuals.map(({ id, pack, shown }) => ({ id, pack, version: shown?.version ?? null })),
    ...outline.widgets.map(({ id, kind }) => ({ id, kind, pack: null, version: null })),
  ];
  const order = [...outline.visuals, ...outline.widgets]
    .sort((a, b) => a.at.line - b.at.line || a.at.column - b.at.column)
    .map(({ id }) => id);
  const place = new Map(order.map((id, index) => [id, index]));
  widgets.sort((a, b) => (place.get(a.id) ?? 0) - (place.get(b.id) ?? 0));
  return { visuals, widgets, diagnostics: inTextOrder([...compiled, ...report.list()]) };
}

function reportMissing({ pack, range, at, versions }: Resolved, names: string[], report: Report): void {
  if (versions.length === 0) {
    const hint = didYouMean(
      pack,
      names.filter((name) => name !== pack),
    );
    report.warn(
      "unknown-pack",
      `There is no pack named ${quote(pack)}. Readers see a placeholder until it is uploaded.${hint}`,
      at,
    );
    return;
  }
  const usable = versions
    .filter(({ status }) => status === "active")
    .slice(0, 5)
    .map(({ version }) => version);
  const problem =
    range && !semver.validRange(range)
      ? `${quote(range)} is not a version or a range such as "^1.2.0"`
      : `No version of ${quote(pack)} fits ${quote(range ?? "latest")}`;
  report.warn(
    "unknown-version",
    `${problem}, so readers see a placeholder. ${usable.length > 0 ? `It has ${usable.join(", ")}.` : "All are withdrawn or blocked."}`,
    at,
  );
}

async function checkFiles(
  site: Pick<Site, "db" | "lanes">,
  { files, figures, lang }: Outline,
  report: Report,
): Promise<void> {
  const tables = await readTables(site.db, files, site.lanes.articles);
  for (const { message, at } of figures
    ? await site.lanes.articles.run("findUnmatched", { figures, tables, locale: lang }, 60)
    : [])
    report.warn("unmatched", message, at);
  for (const file of files) {
    const { rows = [], problem, doubt } = tables[tableKey(file)] ?? {};
    if (problem ?? doubt) report.warn(problem ? "bad-data" : "data-doubt", problem ?? doubt ?? "", file.at);
    const columns = Object.keys(rows[0] ?? {});
    for (const { name, at } of problem ? [] : file.columns) {
      if (!columns.includes(name))
        report.warn(
          "unknown-column",
          `The file has no column ${quote(name)}.${didYouMean(name, columns) || ` It has ${quote(columns)}.`}`,
          at,
        );
    }
  }
}

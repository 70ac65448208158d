import { randomUUID } from "node:crypto";
import type { Report, Statement } from "../../../schemas/statements.ts";
import { quote } from "../../base/diagnostics.ts";
import { Refusal } from "../../base/refusal.ts";
import type { LiveArticle } from "../../core/articles/live.ts";
import { findWidget, type NamedWidget } from "../../core/articles/widgets.ts";
import type { Reader } from "./reader.ts";

/** A pack supplies only the verb and the result, so it can forge neither who nor what. */
export function buildStatement(
  { article, frontMatter, visuals }: LiveArticle,
  widgets: NamedWidget[],
  reader: Reader,
  report: Report,
  homePage: string,
): Statement {
  const address = article.address ?? "";

  const activity = (id: string, name: string, type: string): Statement["object"] => ({
    objectType: "Activity",
    id,
    definition: {
      name: { [languageKey(frontMatter.lang)]: name },
      type: `http://adlnet.gov/expapi/activities/${type}`,
    },
  });
  const ofArticle: Statement = {
    id: report.id?.toLowerCase() ?? randomUUID(),
    timestamp: new Date(Date.now() - (report.age ?? 0)).toISOString(),
    actor: { objectType: "Agent", name: reader.name, account: { homePage, name: reader.id } },
    verb: { id: `http://adlnet.gov/expapi/verbs/${report.verb}`, display: { "en-US": report.verb } },
    object: activity(address, frontMatter.title, "lesson"),
    result: report.result,
    context: { platform: "Cuebook", revision: String(article.live_revision) },
  };
  if (report.widget === undefined) return ofArticle;

  const widget = findWidget(widgets, report.widget);
  if (!widget)
    throw new Refusal(422, "unknown-widget", `The published article has no widget ${quote(report.widget)}.`);
  const visual = findWidget(visuals, report.widget);
  // A newer version may have been uploaded while the reader's page was open.
  const shown = visual?.versions.find(({ version }) => version === report.version) ?? visual?.shown;
  return {
    ...ofArticle,
    object: activity(`${address}#${report.widget}`, widget.label, "interaction"),
    context: {
      ...ofArticle.context,
      contextActivities: { parent: [ofArticle.object] },
      extensions: visual &&
        shown && { [`${homePage}/xapi/pack`]: { name: visual.pack, version: shown.version } },
    },
  };
}

/** Front matter allows tags that RFC 5646 does not, so only language, script and region are kept. */
export function languageKey(lang = "en"): string {
  return /^[a-z]{2,3}(?:-[a-z]{4}\b)?(?:-(?:[a-z]{2}|\d{3})\b)?/i.exec(lang)?.[0] ?? "und";
}

export const verbOf = ({ verb }: Statement): string => verb.id.slice(verb.id.lastIndexOf("/") + 1);

/** Empty for a statement about the article. */
export const widgetOf = ({ object }: Statement): string => object.id.split("#")[1] ?? "";

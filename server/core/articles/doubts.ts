/** Front matter that its author may expect to hold an article back, and that does not. */
import type { Diagnostic } from "../../../schemas/diagnostic.ts";
import { dayOf } from "../../../viewer/components/article-date.ts";
import { quote, warning } from "../../base/diagnostics.ts";
import type { Compiled } from "../../formats/article/pipeline.ts";

export function doubtsAboutPublishing(
  { source, frontMatter }: Compiled,
  { slug, publishAt, isPublic }: { slug: string; publishAt?: string; isPublic: boolean },
): Diagnostic[] {
  const head =
    /^\ufeff?---\r?\n.*?^---/ms.exec(source.slice(0, 20_000).replace(/^(?!\ufeff?---).*/s, ""))?.[0] ?? "";
  const doubt = (code: string, key: string, message: string): Diagnostic =>
    warning(code, message, {
      file: `${slug}.mdx`,
      line: 1 + head.split("\n").findIndex((line) => line.startsWith(`${key}:`)),
      column: 1,
    });
  const [{ date }, day] = [frontMatter, dayOf(frontMatter)];
  // A date has come once it has in any time zone.
  const isEarly = day && Date.parse(day) - 14 * 3_600_000 > (publishAt ? Date.parse(publishAt) : Date.now());
  const closing = /^(access|groups|visibility|private):(?![ \t]*(?:["']?(?:public|false|no)\b|\[\]))/m.exec(
    head,
  )?.[1];
  return [
    /^draft:\s*["']?(?:true|yes)\b/im.test(head) &&
      doubt(
        "marked-draft",
        "draft",
        'The front matter says "draft: true", but readers get it all the same. Unpublish it, or remove that line.',
      ),
    isEarly &&
      doubt(
        "future-date",
        "date",
        `Its date is ${date}, but readers get it before then. To hold it back, schedule it with "publishAt".`,
      ),
    isPublic &&
      closing &&
      doubt(
        "front-matter",
        closing,
        `Front matter: ${quote(closing)} means nothing there, so anyone can read this. Choose its readers in the article's settings.`,
      ),
  ].flatMap((one) => one || []);
}

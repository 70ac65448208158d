/** The manual's files, as articles that link to each other under /manual. */
import { readdir, readFile } from "node:fs/promises";
import { posix } from "node:path";
import { projectPath } from "../../base/project.ts";

const contributing = "CONTRIBUTING.md";

function pathOf(file: string): string {
  return file === contributing
    ? "/manual/contributors/tutorial"
    : `/manual${file.replace(/^docs|(?:\/README)?\.md$/g, "")}`;
}

/** A fence marked `mdx live` is followed by what it makes. Its front matter becomes the page's. */
function toArticle(file: string, text: string): string {
  let head = "";
  const linked = text.replace(/(?<=\]\()([\w./-]+\.(?:md|webp|png))(?=[#)])/g, (link) =>
    pathOf(posix.join(posix.dirname(file), link)),
  );
  const body = linked.replace(
    /^(`{3,})mdx live\n(---\n.*?\n---\n)?(.*?)^\1$/gms,
    (_, fence, own = "", example) => {
      head ||= own;
      return `${fence}mdx\n${own}${example}${fence}\n\n${example}\n***`;
    },
  );
  return head + body;
}

/** The source of each page, by its path. */
export async function readManual(): Promise<Map<string, string>> {
  const names = await readdir(projectPath("docs"), { recursive: true });
  const files = [contributing, ...names.sort().map((name) => `docs/${name.replaceAll("\\", "/")}`)];
  const pages = new Map<string, string>();
  for (const file of files.filter((name) => name.endsWith(".md")))
    pages.set(pathOf(file), toArticle(file, await readFile(projectPath(file), "utf8")));
  return pages;
}

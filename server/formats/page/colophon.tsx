import type { ReactNode } from "react";
import { isolated } from "../direction.ts";
import type { RenderInput } from "./input.ts";
import { asBibtex, asSentence, toRecord } from "./record.ts";

/** What follows an article: how to cite it, and on its own page how to take it away. */
export function Colophon({
  slug,
  frontMatter,
  publication,
  view,
}: Pick<RenderInput, "slug" | "frontMatter" | "publication" | "view">): ReactNode {
  const record = toRecord(frontMatter, publication);
  const file = `/articles/${slug}/export`;
  return (
    <footer className="cb-colophon cb-column" lang="en" dir="ltr">
      <b>Cite this</b>
      <div>
        <p>{asSentence({ ...record, title: isolated(record.title) })}</p>
        {view !== "print" && <pre>{asBibtex(record)}</pre>}
      </div>
      {view === "read" && (
        <>
          <b className="cb-screen-only">Download</b>
          <p className="cb-downloads cb-screen-only">
            <a rel="nofollow" href={`${file}.pdf`}>
              PDF, A4
            </a>
            <a rel="nofollow" href={`${file}.pdf?paper=letter`}>
              PDF, Letter
            </a>
            <a rel="nofollow" href={`${file}.html`}>
              One offline file
            </a>
            <a rel="nofollow" href={`${file}.zip`}>
              Folder for a static host
            </a>
          </p>
        </>
      )}
    </footer>
  );
}

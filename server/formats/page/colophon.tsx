import type { ReactNode } from "react";
import { ownName } from "../../../schemas/site.ts";
import { say, tongue } from "../../../viewer/stage/words.ts";
import { isolated } from "../direction.ts";
import type { RenderInput } from "./input.ts";
import { asBibtex, asSentence, toRecord } from "./record.ts";

/** What follows an article: how to cite it, and on its own page how to take it away. */
export function Colophon({
  slug,
  frontMatter,
  publication,
  view,
  identity,
}: Pick<RenderInput, "identity" | "slug" | "frontMatter" | "publication" | "view">): ReactNode {
  const record = { ...toRecord(frontMatter, publication), publisher: ownName(identity) };
  const file = `/articles/${slug}/export`;
  return (
    <footer className="cb-colophon cb-column" {...tongue()}>
      <b>{say("Cite this")}</b>
      <div>
        <p>{asSentence({ ...record, title: isolated(record.title) })}</p>
        {view !== "print" && (
          <details>
            <summary>BibTeX</summary>
            <pre dir="ltr">{asBibtex(record)}</pre>
          </details>
        )}
      </div>
      {view === "read" && (
        <>
          <b className="cb-screen-only">{say("Download")}</b>
          <p className="cb-downloads cb-screen-only">
            <a rel="nofollow" href={`${file}.pdf`}>
              PDF, A4
            </a>
            <a rel="nofollow" href={`${file}.pdf?paper=letter`}>
              PDF, Letter
            </a>
            <a rel="nofollow" href={`${file}.html`}>
              {say("One offline file")}
            </a>
            <a rel="nofollow" href={`${file}.zip`}>
              {say("Folder for a static host")}
            </a>
          </p>
        </>
      )}
    </footer>
  );
}

import type { EditorView } from "@codemirror/view";
import type { ReactNode } from "react";
import { api } from "../parts/api.ts";
import { DialogButton } from "../parts/dialog.tsx";
import { Form } from "../parts/form.tsx";
import { useUser } from "../parts/session.ts";
import { Standing } from "../parts/standing.tsx";
import type { Draft } from "./draft.ts";
import { Publish } from "./publish.tsx";
import { Revisions } from "./revisions.tsx";
import { ArticleSettings } from "./settings.tsx";
import { PreviewLinks } from "./share.tsx";
import { useCompany } from "./use-company.ts";
import type { Previewing } from "./use-preview.ts";

/** The article's standing, and what can be done with the whole of it. */
export function Toolbar({
  draft,
  view,
  preview,
}: {
  draft: Draft;
  view: EditorView;
  preview: Previewing;
}): ReactNode {
  const { article, unsaved, trouble } = draft.state();
  const publishes = useUser().holds("author");
  const others = useCompany(draft);
  const askReview = async (): Promise<void> => {
    await draft.save();
    await api("POST", `/articles/${article.slug}/review`);
    await draft.catchUp();
  };
  return (
    <div className="cb-toolbar">
      <div className="cb-row">
        <h1>{article.title}</h1>
        <span>
          <Standing {...article} />
        </span>
        <small role="status">{trouble ? "Kept in this browser" : unsaved ? "Saving…" : "Saved"}</small>
        {others.length > 0 && <small>Also here: {others.join(", ")}</small>}
      </div>
      <div className="cb-row">
        <DialogButton label="Revisions" wide>
          {(close) => (
            <Revisions
              article={article}
              text={draft.text()}
              onRestore={(source) => draft.replace(source).then(close)}
            />
          )}
        </DialogButton>
        <DialogButton label="Settings">
          {(close) => <ArticleSettings draft={draft} close={close} />}
        </DialogButton>
        <DialogButton label="Share" title="Share this draft">
          {() => <PreviewLinks draft={draft} />}
        </DialogButton>
        {publishes && (
          <a
            href={`/articles/${article.slug}/export.pdf?revision=${article.revision}`}
            target="_blank"
            rel="noopener"
          >
            PDF
          </a>
        )}
        {article.liveRevision && <a href={`/articles/${article.slug}`}>Read</a>}
        <DialogButton
          label={publishes ? "Publish" : "Ask for review"}
          className="cb-primary"
          wide={publishes}
        >
          {(close) =>
            publishes ? (
              <Publish {...{ draft, view, preview, close }} />
            ) : (
              <Form submit="Ask" onSubmit={() => askReview().then(close)}>
                <p>The site's authors will see that this draft is ready, and one of them can publish it.</p>
              </Form>
            )
          }
        </DialogButton>
      </div>
    </div>
  );
}

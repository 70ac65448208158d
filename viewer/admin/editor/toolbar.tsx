import type { EditorView } from "@codemirror/view";
import type { ReactNode } from "react";
import { remotePictures } from "../../../schemas/remote-pictures.ts";
import { DialogButton } from "../parts/dialog.tsx";
import { Library } from "../parts/media/library.tsx";
import { PackCards } from "../parts/packs/cards.tsx";
import { placedSnippet } from "../parts/packs/snippet.ts";
import { Standing } from "../parts/standing.tsx";
import type { Draft, DraftState } from "./draft.ts";
import { Revisions } from "./revisions.tsx";
import { ArticleSettings } from "./settings.tsx";
import { insertBlock } from "./source.ts";
import type { Files } from "./use-files.tsx";

interface ToolbarProps extends DraftState {
  draft: Draft;
  view: EditorView;
  files: Files;
  onPublish(): void;
}

export function Toolbar({
  article,
  unsaved,
  trouble,
  theirs,
  draft,
  view,
  files,
  onPublish,
}: ToolbarProps): ReactNode {
  return (
    <div className="cb-toolbar">
      <div className="cb-row">
        <h1>{article.title}</h1>
        <span>
          <Standing {...article} />
        </span>
        <small role="status">
          {trouble || theirs ? "Kept in this browser" : unsaved ? "Saving…" : "Saved"}
        </small>
      </div>
      <div className="cb-row">
        <DialogButton label="Insert visual" wide>
          {(close) => (
            <PackCards
              control={({ manifest }, title) => (
                <button
                  type="button"
                  className="cb-name cb-link"
                  onClick={() => {
                    close();
                    insertBlock(view, placedSnippet(manifest));
                  }}
                >
                  {title}
                </button>
              )}
            />
          )}
        </DialogButton>
        <label className="cb-button">
          Add file
          <input
            type="file"
            multiple
            className="cb-unseen"
            onChange={({ target }) => {
              files.add(view, [...(target.files ?? [])]);
              target.value = "";
            }}
          />
        </label>
        <DialogButton label="Media" wide>
          {(close) => (
            <>
              {remotePictures(view.state.doc.toString()).length > 0 && (
                <p className="cb-row">
                  Some of this article's pictures are on other sites, and will not print.
                  <button
                    type="button"
                    onClick={() => {
                      close();
                      files.copyRemote(view);
                    }}
                  >
                    Copy them in
                  </button>
                </p>
              )}
              <Library
                onInsert={(item) => {
                  close();
                  files.show(view, item);
                }}
              />
            </>
          )}
        </DialogButton>
        <DialogButton label="Revisions" wide>
          {(close) => (
            <Revisions
              article={article}
              text={view.state.doc.toString()}
              onRestore={(source) => draft.replace(source).then(close)}
            />
          )}
        </DialogButton>
        <DialogButton label="Settings">
          {(close) => <ArticleSettings draft={draft} close={close} />}
        </DialogButton>
        <a
          href={`/articles/${article.slug}/export.pdf?revision=${article.revision}`}
          target="_blank"
          rel="noopener"
        >
          PDF
        </a>
        {article.liveRevision && <a href={`/articles/${article.slug}`}>Read</a>}
        <button type="button" className="cb-primary" onClick={onPublish}>
          Publish
        </button>
      </div>
    </div>
  );
}

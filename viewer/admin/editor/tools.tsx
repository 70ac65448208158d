/** The row of tools over the source. */
import type { EditorView } from "@codemirror/view";
import type { ReactNode } from "react";
import { remotePictures } from "../../../schemas/remote-pictures.ts";
import { DialogButton } from "../parts/dialog.tsx";
import { Library } from "../parts/media/library.tsx";
import { PackCards } from "../parts/packs/cards.tsx";
import { placedSnippet } from "../parts/packs/snippet.ts";
import { useUser } from "../parts/session.ts";
import { BlockList } from "./block-menu.tsx";
import { editHead } from "./front-matter.tsx";
import { marks } from "./marks.ts";
import { insertBlock } from "./source.ts";
import type { Files } from "./use-files.tsx";

export function Tools({
  view,
  files,
  children,
}: {
  view: EditorView;
  files: Files;
  children: ReactNode;
}): ReactNode {
  const { holds } = useUser();
  return (
    <div className="cb-tools">
      <DialogButton label="Insert" title="Insert a block" wide>
        {(close) => <BlockList {...{ view, close }} />}
      </DialogButton>
      {marks.map(({ label, key, run }) => (
        <button
          key={key}
          type="button"
          title={key.replace("Mod", "Ctrl or ⌘")}
          onClick={() => run(view) && view.focus()}
        >
          {label}
        </button>
      ))}
      <DialogButton id="cb-insert-visual" label="Insert visual" wide>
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
          id="cb-add-file"
          type="file"
          multiple
          className="cb-unseen"
          onChange={({ target }) => {
            files.add(view, [...(target.files ?? [])]);
            target.value = "";
          }}
        />
      </label>
      {holds("author") && (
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
      )}

      <button
        type="button"
        onClick={() => {
          if (!view.state.doc.toString().startsWith("---\n")) editHead(view, () => undefined);
          view.dispatch({ selection: { anchor: 4 }, scrollIntoView: true, userEvent: "select" });
          view.focus();
        }}
      >
        Details
      </button>
      {children}
      <a className="cb-button" href="/manual/authors/editor" target="_blank" rel="noopener">
        Help
      </a>
    </div>
  );
}

import { EditorView, keymap } from "@codemirror/view";
import { useQuery } from "@tanstack/react-query";
import { Fragment, type ReactNode, useEffect, useRef, useState, useSyncExternalStore } from "react";
import { flushSync } from "react-dom";
import { useParams } from "wouter";
import type { Article } from "../../../schemas/articles.ts";
import { api } from "../parts/api.ts";
import { Diagnostics } from "../parts/diagnostics.tsx";
import { useAction } from "../parts/form.tsx";
import { Loaded } from "../parts/loaded.tsx";
import { useTitle } from "../parts/page.tsx";
import { useUser } from "../parts/session.ts";
import { completeWith } from "./block-menu.tsx";
import { completeArticle } from "./completion.ts";
import { createDraft, type DraftState } from "./draft.ts";
import { widgetAt } from "./landmarks.ts";
import { openLocalDrafts } from "./local-draft.ts";
import { Notes, useNotes } from "./notes.tsx";
import { type Part, partAt } from "./parts.ts";
import { PreviewPane } from "./preview-pane.tsx";
import { createSource, goTo } from "./source.ts";
import { Toolbar } from "./toolbar.tsx";
import { Tools } from "./tools.tsx";
import { useFiles } from "./use-files.tsx";
import { previewPage, usePreview } from "./use-preview.ts";

import { WidgetPanel } from "./widget-panel.tsx";

export default function EditorPage(): ReactNode {
  const { slug = "" } = useParams();
  // Fetched once for each opening. From then on the draft is what knows the text.
  const opened = useQuery({
    queryKey: ["editor", slug],
    queryFn: () => api<Article>("GET", `/articles/${slug}`),
    staleTime: "static",
    gcTime: 0,
  });
  return <Loaded query={opened}>{(article) => <Editor key={article.slug} opened={article} />}</Loaded>;
}

function Editor({ opened }: { opened: Article }): ReactNode {
  const user = useUser();
  const [draft] = useState(() => createDraft(opened, user.name, openLocalDrafts(user.id, opened.slug)));
  const state = useSyncExternalStore(draft.subscribe, draft.state);
  const preview = usePreview(opened.slug);
  const files = useFiles();
  const host = useRef<HTMLDivElement>(null);
  const [view, setView] = useState<EditorView>();
  const [part, setPart] = useState<Part>();
  const [, setSelection] = useState<unknown>();
  const [showsNotes, setShowsNotes] = useState(false);
  const [dismissed, dismiss] = useState<DraftState["clash"]>();
  const notes = useNotes(opened.slug);
  const [pane, setPane] = useState("Write");
  const saving = useAction(() => draft.save());
  useTitle(state.article.title);

  // biome-ignore lint/correctness/useExhaustiveDependencies: the view is made once, and outlives every render.
  useEffect(() => {
    if (!host.current) return;
    let widget: string | undefined;
    const created = createSource(host.current, draft.text(), [
      files.extension,
      completeWith(completeArticle(() => preview.latest.current ?? { widgets: [], names: [] })),
      keymap.of([{ key: "Mod-s", preventDefault: true, run: () => saving.mutate() ?? true }]),
      EditorView.updateListener.of(
        ({ docChanged, selectionSet, changes, transactions, state: { doc, selection }, view: own }) => {
          if (!docChanged && !selectionSet) return;
          setPart(partAt(doc, selection.main.head));
          setSelection(selection);
          if (docChanged) {
            saving.reset();
            draft.changed(changes);
            preview.refresh(own);
          }
          // Typing leaves the preview where the author has put it. A new widget can be found there once it has its ID.
          const before = widget;
          widget = widgetAt(doc, selection.main.head);
          const isNamed = docChanged && widget && !before;
          if (
            isNamed ||
            transactions.some((one) => one.isUserEvent("select") || one.isUserEvent("input.block"))
          )
            preview.follow(own);
        },
      ),
    ]);
    created.dispatch({ selection: { anchor: /^---\n.*?\n---\n+/s.exec(draft.text())?.[0].length ?? 0 } });
    if (created.state.selection.main.head === created.state.doc.length) created.focus();
    const detach = draft.attach(created);
    const listening = new AbortController();
    addEventListener("online", () => saving.mutate(), listening);
    addEventListener("beforeunload", (event) => draft.state().unsaved && event.preventDefault(), listening);
    preview.refresh(created);
    setView(created);
    return () => {
      listening.abort();
      detach();
      created.destroy();
    };
  }, []);

  // The list of problems takes room from the source, perhaps where the cursor is.
  const hasProblems = preview.diagnostics.length > 0;
  useEffect(() => {
    if (hasProblems && view?.hasFocus)
      view.dispatch({ effects: EditorView.scrollIntoView(view.state.selection.main.head) });
  }, [hasProblems, view]);

  const { clash, trouble = state.unsaved ? saving.error : undefined } = state;
  return (
    <div className="cb-editor" data-pane={pane}>
      {view && <Toolbar {...{ draft, view, preview }} />}
      {trouble && (
        <p className="cb-notice" role="alert">
          {trouble.message}
        </p>
      )}
      {view && clash && clash !== dismissed && (
        <div className="cb-notice" role="status">
          <span>
            Someone else changed the same words as you, near
            {clash.lines.slice(0, 12).map((line, index) => (
              <Fragment key={line}>
                {index > 0 ? ", " : " "}
                <button
                  type="button"
                  className="cb-link"
                  onClick={() => {
                    flushSync(() => setPane("Write"));
                    goTo(view, { line });
                  }}
                >
                  line {line}
                </button>
              </Fragment>
            ))}
            . Both edits are in the text, so read it over. Theirs alone is revision {clash.revision}.
          </span>
          <button type="button" onClick={() => dismiss(clash)}>
            Dismiss
          </button>
        </div>
      )}
      {files.notices}
      <div className="cb-panes-switch">
        {["Write", "Preview"].map((name) => (
          <button key={name} type="button" aria-pressed={pane === name} onClick={() => setPane(name)}>
            {name}
          </button>
        ))}
      </div>
      <div className="cb-panes">
        <div className="cb-writing">
          {view && (
            <Tools {...{ view, files }}>
              <button type="button" aria-pressed={showsNotes} onClick={() => setShowsNotes(!showsNotes)}>
                Notes{notes.length > 0 && ` (${notes.length})`}
              </button>
            </Tools>
          )}
          <div ref={host} className="cb-source" />
          {view && showsNotes && <Notes slug={opened.slug} view={view} />}
          {view && part && !showsNotes && (
            <WidgetPanel
              key={part.from}
              {...{ view, part }}
              preview={preview.latest.current}
              page={previewPage(preview.frame.current)}
            />
          )}
          {hasProblems && (
            // biome-ignore lint/a11y/noNoninteractiveTabindex: a box that scrolls must be reachable by keyboard.
            <section className="cb-drawer" aria-label="Problems" tabIndex={0}>
              <Diagnostics
                items={preview.diagnostics}
                onPick={(diagnostic) => view && goTo(view, diagnostic)}
              />
            </section>
          )}
        </div>
        <PreviewPane {...{ view, preview }} onStep={() => setPane("Write")} />
      </div>
    </div>
  );
}

import { EditorView, keymap } from "@codemirror/view";
import { useQuery } from "@tanstack/react-query";
import { type ReactNode, useEffect, useRef, useState, useSyncExternalStore } from "react";
import { useParams } from "wouter";
import type { Article } from "../../../schemas/articles.ts";
import { api } from "../parts/api.ts";
import { Diagnostics } from "../parts/diagnostics.tsx";
import { useAction } from "../parts/form.tsx";
import { Loaded } from "../parts/loaded.tsx";
import { useTitle } from "../parts/page.tsx";
import { useUser } from "../parts/session.ts";
import { Conflict } from "./conflict.tsx";
import { createDraft } from "./draft.ts";
import { openLocalDrafts } from "./local-draft.ts";
import { createSource, goTo } from "./source.ts";
import { Toolbar } from "./toolbar.tsx";
import { useFiles } from "./use-files.tsx";
import { previewPage, usePreview } from "./use-preview.ts";
import { visualAtCursor, type WrittenVisual } from "./visual-tag.ts";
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
  const [draft] = useState(() => createDraft(opened, openLocalDrafts(user.id, opened.slug)));
  const state = useSyncExternalStore(draft.subscribe, draft.state);
  const preview = usePreview(opened.slug);
  const files = useFiles();
  const host = useRef<HTMLDivElement>(null);
  const [view, setView] = useState<EditorView>();
  const [tag, setTag] = useState<WrittenVisual>();
  const [pane, setPane] = useState("Write");
  const writing = useAction((write: () => Promise<void>) => write());
  useTitle(state.article.title);

  // biome-ignore lint/correctness/useExhaustiveDependencies: the view is made once, and outlives every render.
  useEffect(() => {
    if (!host.current) return;
    const created = createSource(
      host.current,
      draft.text,
      () => preview.latest.current ?? { widgets: [], names: [] },
      [
        files.extension,
        keymap.of([
          { key: "Mod-s", preventDefault: true, run: () => writing.mutate(() => draft.save()) ?? true },
        ]),
        EditorView.updateListener.of((update) => {
          if (update.docChanged || update.selectionSet) setTag(visualAtCursor(update.state));
          if (!update.docChanged) return;
          writing.reset();
          draft.changed(update);
          preview.refresh(update.view);
        }),
      ],
    );
    created.dispatch({ selection: { anchor: /^---\n.*?\n---\n+/s.exec(draft.text)?.[0].length ?? 0 } });
    const detach = draft.attach(created);
    preview.refresh(created);
    setView(created);
    return () => {
      detach();
      created.destroy();
    };
  }, []);

  const trouble = state.theirs ? undefined : (writing.error ?? state.trouble);
  return (
    <div className="cb-editor" data-pane={pane}>
      {view && (
        <Toolbar
          {...state}
          draft={draft}
          view={view}
          files={files}
          onPublish={() => writing.mutate(() => draft.save("published"))}
        />
      )}
      {trouble && (
        <p className="cb-notice" role="alert">
          {trouble.message}
        </p>
      )}
      {state.theirs && view && (
        <Conflict
          theirs={state.theirs}
          mine={view.state.doc.toString()}
          onChoose={(choice) => writing.mutate(() => draft.resolve(choice))}
        />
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
          <div ref={host} className="cb-source" />
          {tag && view && (
            <WidgetPanel
              key={tag.from}
              view={view}
              tag={tag}
              names={preview.latest.current?.names ?? []}
              capture={(widget) => previewPage(preview.frame.current)?.capture(widget)}
            />
          )}
          {preview.diagnostics.length > 0 && (
            // biome-ignore lint/a11y/noNoninteractiveTabindex: a box that scrolls must be reachable by keyboard.
            <section className="cb-drawer" aria-label="Problems" tabIndex={0}>
              <Diagnostics
                items={preview.diagnostics}
                onPick={(diagnostic) => view && goTo(view, diagnostic)}
              />
            </section>
          )}
        </div>
        <iframe ref={preview.frame} title="Preview" src="/admin/preview" onLoad={preview.connect} />
      </div>
    </div>
  );
}

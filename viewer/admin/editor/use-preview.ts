import type { EditorView } from "@codemirror/view";
import { type RefObject, useCallback, useEffect, useRef, useState } from "react";
import type { Preview } from "../../../schemas/articles.ts";
import type { Diagnostic } from "../../../schemas/diagnostic.ts";
import type { PreviewPage } from "../../page/preview.ts";
import { api } from "../parts/api.ts";
import { landmarkAt } from "./landmarks.ts";
import { showDiagnostics } from "./source.ts";

export interface Previewing {
  frame: RefObject<HTMLIFrameElement | null>;
  /** Call it when the frame has loaded. */
  connect(): void;
  /** Call it whenever the text changes. */
  refresh(view: EditorView): void;
  latest: RefObject<Preview | undefined>;
  /** Call it when the author moves the cursor. */
  follow(view: EditorView): void;
  /** Resolves once the page shows the text as it is now. */
  settled(): Promise<void>;
  /** The compiler's, and then the running packs' own. */
  diagnostics: Diagnostic[];
}

export function previewPage(frame: HTMLIFrameElement | null): PreviewPage | undefined {
  return (frame?.contentWindow as { cuebookPreview?: PreviewPage } | null)?.cuebookPreview;
}

export function usePreview(slug: string): Previewing {
  const frame = useRef<HTMLIFrameElement>(null);
  const latest = useRef<Preview>(undefined);
  const shown = useRef("");
  const work = useRef({ busy: false, due: false, timer: 0, stale: false, follows: false });
  const [compiled, setCompiled] = useState<Diagnostic[]>([]);
  const [problems, setProblems] = useState<(Diagnostic & { visual: Element })[]>([]);
  useEffect(() => () => clearTimeout(work.current.timer), []);

  const follow = useCallback((view: EditorView): void => {
    work.current.follows = work.current.stale;
    const landmark = work.current.stale
      ? undefined
      : landmarkAt(view.state.doc, view.state.selection.main.head);
    if (landmark) previewPage(frame.current)?.reveal(landmark);
  }, []);
  const settled = async (): Promise<void> => {
    for (let tries = 0; work.current.stale; tries++) {
      if (tries > 600) throw new Error("The preview is out of date, so the article could not be checked.");
      await new Promise((resolve) => setTimeout(resolve, 50));
    }
  };

  const refresh = useCallback(
    (view: EditorView) => {
      const pending = work.current;
      pending.stale = true;
      // One request at a time, and always one more for whatever was typed meanwhile.
      const run = async (): Promise<void> => {
        pending.due = pending.busy;
        if (pending.busy) return;
        pending.busy = true;
        const { doc } = view.state;
        try {
          const preview = await api<Preview>("POST", `/articles/${slug}/preview`, { source: doc.toString() });
          latest.current = preview;
          // A half-typed tag would pull the page apart and restart its frames, so the last sound one stays.
          if (!shown.current || !preview.diagnostics.some(({ severity }) => severity === "error"))
            shown.current = preview.html;
          previewPage(frame.current)?.show(shown.current);
          if (doc === view.state.doc) {
            showDiagnostics(view, preview.diagnostics);
            pending.stale = false;
            if (pending.follows) follow(view);
          }
          setCompiled(preview.diagnostics);
          setProblems((before) => before.filter(({ visual }) => visual.isConnected));
        } catch (error) {
          setCompiled([
            {
              severity: "warning",
              code: "preview",
              message: `The preview is out of date. ${(error as Error).message}`,
            },
          ]);
          if (view.dom.isConnected) pending.timer = window.setTimeout(run, 3000);
        }
        pending.busy = false;
        if (pending.due) run();
      };
      clearTimeout(pending.timer);
      pending.timer = window.setTimeout(run, 200);
    },
    [slug, follow],
  );

  const connect = (): void => {
    previewPage(frame.current)?.show(shown.current);
    frame.current?.contentWindow?.addEventListener("cuebook:error", (event) => {
      const visual = event.target as Element;
      const problem = {
        severity: "warning",
        code: "pack-error",
        file: visual.id,
        message: (event as CustomEvent).detail.message,
        visual,
      } as const;
      setProblems((before) => [...before, problem].slice(-20));
    });
  };
  return {
    frame,
    connect,
    refresh,
    follow,
    settled,
    latest,
    diagnostics: [...compiled, ...problems.map(({ visual: _, ...problem }) => problem)],
  };
}

import type { EditorView } from "@codemirror/view";
import { type ReactNode, useEffect, useRef } from "react";
import type { DraftNote } from "../../../schemas/drafts.ts";
import { api, useApi } from "../parts/api.ts";
import { Problem } from "../parts/diagnostics.tsx";
import { Field, Form, useAction } from "../parts/form.tsx";
import { When } from "../parts/page.tsx";

export function useNotes(slug: string): DraftNote[] {
  return useApi<{ notes: DraftNote[] }>(`/articles/${slug}/notes`).data?.notes ?? [];
}

/** Where the quotation follows the most of what once came before it, or -1. */
function findPassage(text: string, prefix: string, quote: string): number {
  for (let kept = prefix.length; kept > 0; kept--) {
    const at = text.indexOf(prefix.slice(-kept) + quote);
    if (at >= 0) return at + kept;
  }
  return text.indexOf(quote);
}

/** Writers' notes, each on the passage that was selected, or the line that the cursor was in. */
export function Notes({ slug, view }: { slug: string; view: EditorView }): ReactNode {
  const path = `/articles/${slug}/notes`;
  const notes = useNotes(slug);
  const resolving = useAction((id: string) => api("DELETE", `${path}/${id}`));
  const field = useRef<HTMLInputElement>(null);
  // Whoever opens the notes with words selected means to write one.
  useEffect(() => {
    if (!view.state.selection.main.empty) field.current?.focus();
  }, [view]);
  const {
    doc,
    selection: { main },
  } = view.state;
  const text = doc.toString();
  const { from, to } = main.empty ? doc.lineAt(main.head) : main;
  const passage = {
    quote: text.slice(from, to).slice(0, 600),
    prefix: text.slice(Math.max(0, from - 40), from),
  };
  return (
    <section className="cb-drawer cb-notes" aria-label="Notes">
      <ul className="cb-rows">
        {notes.map(({ id, author, quote, prefix, body, createdAt }) => {
          const anchor = findPassage(text, prefix, quote);
          const select = (): void => {
            view.dispatch({
              selection: { anchor, head: anchor + quote.length },
              scrollIntoView: true,
              userEvent: "select",
            });
            view.focus();
          };
          return (
            <li key={id}>
              <div>
                {anchor < 0 ? (
                  <small>
                    <del>{quote}</del> (since changed)
                  </small>
                ) : (
                  <button type="button" className="cb-link" onClick={select}>
                    {quote.slice(0, 120)}
                  </button>
                )}
                <p>{body}</p>
                <small>
                  {author} · <When at={createdAt} />
                </small>
              </div>
              <button type="button" onClick={() => resolving.mutate(id)}>
                Resolve
              </button>
            </li>
          );
        })}
      </ul>
      <Problem error={resolving.error} />
      {passage.quote.trim() ? (
        <Form
          key={notes.length}
          submit="Add note"
          onSubmit={({ body }) => api("POST", path, { ...passage, body })}
        >
          <Field
            ref={field}
            label="Note"
            name="body"
            maxLength={4000}
            hint={`On “${passage.quote.slice(0, 80)}”. Readers never see it.`}
          />
        </Form>
      ) : (
        <p className="cb-quiet">Select a passage to leave a note on it. Readers never see notes.</p>
      )}
    </section>
  );
}

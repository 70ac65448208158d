/** What an author sees before readers do: what changes, who wrote it, what is amiss, and when it goes out. */
import type { EditorView } from "@codemirror/view";
import { useQuery } from "@tanstack/react-query";
import { type ReactNode, useState } from "react";
import type { Article, RevisionSummary } from "../../../schemas/articles.ts";
import type { Diagnostic } from "../../../schemas/diagnostic.ts";
import { dateOf } from "../../components/article-date.ts";
import { api } from "../parts/api.ts";
import { Diagnostics } from "../parts/diagnostics.tsx";
import { Check, Field, Form } from "../parts/form.tsx";
import { Loaded } from "../parts/loaded.tsx";
import { When } from "../parts/page.tsx";
import { Diff } from "./diff.tsx";
import type { Draft } from "./draft.ts";
import { editHead, readHead } from "./front-matter.tsx";
import { offsetOfLandmark } from "./landmarks.ts";
import { goTo } from "./source.ts";
import { type Previewing, previewPage } from "./use-preview.ts";

interface PublishProps {
  draft: Draft;
  view: EditorView;
  preview: Previewing;
  close(): void;
}

async function compare(draft: Draft): Promise<{ text: string; live?: string; writers: string[] }> {
  await draft.catchUp();
  await draft.save();
  const [text, { slug, liveRevision }] = [draft.text(), draft.state().article];
  const path = `/articles/${slug}/revisions`;
  const writers = new Set<string>();
  for (let next: string | null | undefined = `${path}?limit=100`; next; ) {
    const page: { revisions: RevisionSummary[]; more?: string | null } = await api("GET", next);
    const newer = page.revisions.filter(({ revision }) => revision > (liveRevision ?? 0));
    for (const { savedBy } of newer) writers.add(savedBy);
    next = newer.length === page.revisions.length ? page.more : undefined;
  }
  return {
    text,
    writers: [...writers],
    live: liveRevision ? (await api<Article>("GET", `${path}/${liveRevision}`)).source : undefined,
  };
}

async function findFaults({ draft, view, preview }: PublishProps): Promise<Diagnostic[]> {
  await preview.settled();
  const compiled = preview.latest.current?.diagnostics ?? [];
  if (compiled.some(({ severity }) => severity === "error")) return compiled;
  const faults = (await previewPage(preview.frame.current)?.inspect(draft.state().article.slug)) ?? [];
  const { doc } = view.state;
  return [
    ...compiled,
    ...faults.map(({ message, landmark }): Diagnostic => {
      const at = landmark && offsetOfLandmark(doc, landmark);
      return {
        severity: "warning",
        code: "check",
        message,
        line: at === undefined ? at : doc.lineAt(at).number,
      };
    }),
  ];
}

/** As far as a date needs it. */
const languageOf = (typed: unknown): string | undefined =>
  /^[a-z]{2,3}(?:-[a-z]{2})?$/i.exec(String(typed))?.[0];

/** As a `datetime-local` input has it. */
const toLocal = (time: Date): string =>
  new Date(+time - time.getTimezoneOffset() * 60_000).toISOString().slice(0, 16);

export function Publish(props: PublishProps): ReactNode {
  const { draft, view, close } = props;
  const once = { staleTime: "static", gcTime: 0 } as const;
  const changes = useQuery({ queryKey: ["publishing"], queryFn: () => compare(draft), ...once });
  const faults = useQuery({
    queryKey: ["faults", changes.data?.text],
    queryFn: () => findFaults(props),
    enabled: changes.isSuccess,
    ...once,
  });
  const { scheduled, slug } = draft.state().article;
  const head = readHead(view);
  const date = dateOf({ date: String(head?.get("date")), lang: languageOf(head?.get("lang")) }) ?? "";
  const isEarly = date.length === 10 && date > toLocal(new Date()).slice(0, 10);
  const isMarked = /^(?:true|yes)$/i.test(String(head?.get("draft")));
  const [later, setLater] = useState(isEarly || Boolean(scheduled));

  const publish = async (seen: string, at?: string): Promise<void> => {
    if (at && new Date(at) <= new Date())
      throw new Error("That time has passed. Choose a later one, or publish now.");
    const isSame = draft.text() === seen;
    if (isMarked && isSame) editHead(view, (yaml) => yaml.delete("draft"));
    await draft.publish(isSame ? draft.text() : seen, at && new Date(at).toISOString()).catch((error) => {
      changes.refetch();
      throw error;
    });
    close();
  };
  return (
    <Loaded query={changes}>
      {({ text, live, writers }) => (
        <Form submit={later ? "Schedule" : "Publish now"} onSubmit={({ at }) => publish(text, at)}>
          <p>
            {live === undefined
              ? "Readers have not seen this article yet."
              : "This is what changes for readers."}{" "}
            {writers.length > 0 && `Written by ${new Intl.ListFormat("en").format(writers)}.`}
          </p>
          <Diff before={live ?? ""} after={text} />
          <section aria-label="Checks" aria-live="polite">
            {faults.data?.length ? (
              <Diagnostics
                items={faults.data}
                onPick={(place) => {
                  close();
                  setTimeout(() => goTo(view, place));
                }}
              />
            ) : (
              <p className="cb-quiet">
                {faults.error?.message ??
                  (faults.data
                    ? "Pictures, links and packs are in order."
                    : "Checking pictures, links and packs…")}
              </p>
            )}
          </section>
          {isMarked && (
            <Check required>It is marked as a draft. Is it finished? Tick this to take the mark off.</Check>
          )}
          <Check checked={later} onChange={({ target }) => setLater(target.checked)}>
            Publish later{isEarly && `. Its date, ${date}, has not come yet.`}
          </Check>
          {later && (
            <Field
              label="When"
              name="at"
              type="datetime-local"
              defaultValue={
                scheduled
                  ? toLocal(new Date(scheduled.at))
                  : `${isEarly ? date : toLocal(new Date(Date.now() + 86_400_000)).slice(0, 10)}T09:00`
              }
              hint={`In your time zone, ${new Intl.DateTimeFormat().resolvedOptions().timeZone}. The text above goes out then, without later edits.`}
            />
          )}
          {scheduled && (
            <p>
              Revision {scheduled.revision} is due on <When at={scheduled.at} />.{" "}
              <button
                type="button"
                className="cb-link"
                onClick={() =>
                  api<Article>("PATCH", `/articles/${slug}`, { publishAt: null })
                    .then(draft.amend)
                    .then(close)
                }
              >
                Call it off
              </button>
            </p>
          )}
        </Form>
      )}
    </Loaded>
  );
}

import { type ReactNode, useState } from "react";
import type { Article, RevisionSummary } from "../../../schemas/articles.ts";
import { useApi, usePaged } from "../parts/api.ts";
import { Form } from "../parts/form.tsx";
import { List, Loaded } from "../parts/loaded.tsx";
import { Badge, When } from "../parts/page.tsx";
import { Diff } from "./diff.tsx";

export function Revisions({
  article,
  text,
  onRestore,
}: {
  article: Article;
  text: string;
  onRestore(source: string): Promise<unknown>;
}): ReactNode {
  const path = `/articles/${article.slug}/revisions`;
  const list = usePaged<RevisionSummary>(path, "revisions");
  const [picked, setPicked] = useState<number>();
  const number = picked ?? (list.data?.[1] ?? list.data?.[0])?.revision;
  const chosen = useApi<Article>(number ? `${path}/${number}` : undefined);
  return (
    <div className="cb-revisions">
      <div className="cb-choices">
        <List query={list} empty="There are no revisions.">
          {(revisions) =>
            revisions.map(({ revision, status, savedBy, savedAt }) => (
              <button
                key={revision}
                type="button"
                aria-pressed={revision === number}
                onClick={() => setPicked(revision)}
              >
                <b>Revision {revision}</b>{" "}
                {status === "published" && (
                  <Badge tone="good">{revision === article.liveRevision ? "live" : "was live"}</Badge>
                )}
                <small>
                  {savedBy} · <When at={savedAt} />
                </small>
              </button>
            ))
          }
        </List>
      </div>
      <Loaded query={chosen}>
        {({ source, revision }) => (
          <Form submit={`Restore revision ${revision}`} onSubmit={() => onRestore(source)}>
            <p className="cb-quiet">
              What has changed from revision {revision} to the text in the editor. Restoring makes a new
              draft, and loses nothing.
            </p>
            <Diff before={source} after={text} />
          </Form>
        )}
      </Loaded>
    </div>
  );
}

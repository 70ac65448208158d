import type { ReactNode } from "react";
import { useLocation } from "wouter";
import type { Article, ChangeArticle } from "../../../schemas/articles.ts";
import { api } from "../parts/api.ts";
import { Audience, readAudience } from "../parts/audience.tsx";
import { Problem } from "../parts/diagnostics.tsx";
import { ConfirmButton } from "../parts/dialog.tsx";
import { Field, Form, useAction } from "../parts/form.tsx";
import { useUser } from "../parts/session.ts";
import type { Draft } from "./draft.ts";

export function ArticleSettings({ draft, close }: { draft: Draft; close(): void }): ReactNode {
  const [, navigate] = useLocation();
  const { slug, title, access, groups, liveRevision, scheduled } = draft.state().article;
  const change = async (body: ChangeArticle): Promise<void> => {
    await draft.save();
    const changed = await api<Article>("PATCH", `/articles/${slug}`, body);
    draft.amend(changed);
    close();
    navigate(`/articles/${changed.slug}`, { replace: true });
  };
  const isLocked = !useUser().holds("author") && Boolean(liveRevision || scheduled);
  const unpublish = useAction(() => change({ published: false }));
  if (isLocked)
    return <p>Only an author can change the settings of an article that is published or scheduled.</p>;
  return (
    <>
      <Form
        submit="Save settings"
        onSubmit={(fields, data) => change({ slug: fields.slug, ...readAudience(data) })}
      >
        <Field
          label="Slug"
          name="slug"
          defaultValue={slug}
          hint="If you change it, the old address redirects to the new one."
        />
        <Audience access={access} groups={groups} />
      </Form>
      <Problem error={unpublish.error} />
      <div className="cb-row cb-other-ways">
        {liveRevision && (
          <button type="button" onClick={() => unpublish.mutate()}>
            Unpublish
          </button>
        )}
        <ConfirmButton
          label="Delete article"
          title={`Delete ${title}?`}
          onConfirm={() => api("DELETE", `/articles/${slug}`).then(() => navigate("/articles"))}
        >
          It goes to the bin, with its revisions and its readers' records and comments, and can be restored
          for 30 days.
        </ConfirmButton>
      </div>
    </>
  );
}

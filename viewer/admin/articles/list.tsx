import { type ReactNode, useState } from "react";
import { Link, useLocation } from "wouter";
import type { ArticleSummary } from "../../../schemas/articles.ts";
import { api, usePaged } from "../parts/api.ts";
import { DialogButton } from "../parts/dialog.tsx";
import { Field, Form, Search } from "../parts/form.tsx";
import { toKebab } from "../parts/kebab.ts";
import { Rows } from "../parts/loaded.tsx";
import { Page, When } from "../parts/page.tsx";
import { Standing } from "../parts/standing.tsx";
import { Import } from "./import.tsx";

export function ArticleList(): ReactNode {
  const [search, setSearch] = useState("");
  const create = (
    <DialogButton label="New article" className="cb-primary">
      {() => <NewArticle />}
    </DialogButton>
  );
  return (
    <Page title="Articles" actions={create}>
      <Import />
      <Search label="Find an article" value={search} onChange={setSearch} />
      <Rows
        query={usePaged<ArticleSummary>(`/articles?q=${encodeURIComponent(search)}`, "articles")}
        empty={search ? "No article matches." : "There are no articles yet. Start one with New article."}
      >
        {(article) => (
          <li key={article.slug}>
            <div>
              <Link href={`/articles/${article.slug}`} className="cb-name">
                {article.title}
              </Link>{" "}
              <Standing {...article} />
              <small>
                {article.slug} · {article.savedBy} · <When at={article.updatedAt} />
              </small>
            </div>
            {article.liveRevision && (
              <div className="cb-row">
                <Link href={`/articles/${article.slug}/insights`}>Insights</Link>
                <a href={`/articles/${article.slug}`}>Read</a>
              </div>
            )}
          </li>
        )}
      </Rows>
    </Page>
  );
}

function NewArticle(): ReactNode {
  const [, navigate] = useLocation();
  const [title, setTitle] = useState("");
  const [typedSlug, setSlug] = useState<string>();
  const slug = typedSlug ?? toKebab(title);
  const create = async (): Promise<void> => {
    const source = `---\ntitle: ${JSON.stringify(title)}\n---\n\n`;
    await api(
      "PUT",
      `/articles/${encodeURIComponent(slug)}`,
      { source, status: "draft" },
      { "If-None-Match": "*" },
    );
    navigate(`/articles/${slug}`);
  };
  return (
    <Form submit="Create draft" onSubmit={create}>
      <Field label="Title" value={title} onChange={(event) => setTitle(event.target.value)} />
      <Field
        label="Slug"
        value={slug}
        onChange={(event) => setSlug(event.target.value)}
        hint={`It will be at /articles/${slug || "…"}`}
      />
    </Form>
  );
}

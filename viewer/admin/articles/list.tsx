import { type ReactNode, useState } from "react";
import { Link } from "wouter";
import type { ArticleSummary } from "../../../schemas/articles.ts";
import { usePaged } from "../parts/api.ts";
import { DialogButton } from "../parts/dialog.tsx";
import { Search } from "../parts/form.tsx";
import { Rows } from "../parts/loaded.tsx";
import { Page, When } from "../parts/page.tsx";
import { useUser } from "../parts/session.ts";
import { Standing } from "../parts/standing.tsx";
import { Bin } from "./bin.tsx";
import { Import } from "./import.tsx";
import { NewArticle } from "./new.tsx";

export function ArticleList(): ReactNode {
  const [search, setSearch] = useState("");
  const isAuthor = useUser().holds("author");
  const create = (
    <div className="cb-row">
      <DialogButton label="Bin">{() => <Bin />}</DialogButton>
      <DialogButton label="New article" className="cb-primary">
        {() => <NewArticle />}
      </DialogButton>
    </div>
  );
  return (
    <Page title="Articles" actions={create}>
      {isAuthor && <Import />}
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
                {isAuthor && <Link href={`/articles/${article.slug}/insights`}>Insights</Link>}
                <a href={`/articles/${article.slug}`}>Read</a>
              </div>
            )}
          </li>
        )}
      </Rows>
    </Page>
  );
}

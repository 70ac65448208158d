import type { ReactNode } from "react";
import type { PageModel } from "../../../viewer/components/scope.ts";
import { say, tongue } from "../../../viewer/stage/words.ts";
import type { Heading } from "../article/html/headings.ts";
import type { Document } from "../article/pipeline.ts";
import { directionIn } from "../direction.ts";
import { ArticleMeta } from "./article-meta.tsx";
import { Colophon } from "./colophon.tsx";
import type { RenderInput } from "./input.ts";
import { Authors, ReadOn } from "./onward.tsx";
import { Day, FenceScript, Shell } from "./shell.tsx";

export interface ArticlePageProps
  extends Pick<
    RenderInput,
    | "publication"
    | "shared"
    | "id"
    | "slug"
    | "frontMatter"
    | "view"
    | "assets"
    | "answers"
    | "identity"
    | "onward"
  > {
  /** The opening heading, when that is the title. */
  heading?: { id: string; content: ReactNode };
  cover?: ReactNode;
  /** Where it is served, if not among the articles. */
  path?: string;
  /** Shown under the title. */
  lead?: ReactNode;
  headings: Heading[];
  hasMaths: boolean;
  fences?: Document["fences"];
  picture?: string;
  model?: PageModel;
  children: ReactNode;
}

export function ArticlePage({
  slug,
  path = `/articles/${slug}`,
  frontMatter,
  view,
  assets,
  cover,
  lead,
  heading,
  headings,
  hasMaths,
  fences,
  id,
  model,
  publication,
  picture,
  answers,
  shared,
  identity,
  onward,
  children,
}: ArticlePageProps): ReactNode {
  const { title, description, author, date, lang, toc } = frontMatter;

  const head = (
    <>
      {fences && <FenceScript assets={assets} />}
      <ArticleMeta {...{ frontMatter, publication, picture, identity }} />
    </>
  );
  return (
    <Shell
      assets={assets}
      title={title}
      description={description}
      lang={lang}
      printing={view === "print"}
      identity={identity}
      path={path}
      fonts="article"
      maths={hasMaths}
      head={head}
      links={
        view !== "preview" && (
          <>
            <a href={`/articles/${slug}?print=true`}>{say("Print view")}</a>
            <a rel="nofollow" href={`/articles/${slug}/export.pdf`}>
              PDF
            </a>
          </>
        )
      }
    >
      <article
        data-slug={slug}
        data-id={id}
        data-draft={view === "preview" ? "" : undefined}
        data-answers={answers || undefined}
        data-model={model && JSON.stringify(model)}
      >
        {cover && <div className="cb-cover">{cover}</div>}
        <header
          className="cb-title cb-column"
          dir={!lang && directionIn(title, "ltr") === "rtl" ? "rtl" : undefined}
        >
          <h1 id={heading?.id}>{heading?.content ?? title}</h1>
          {description && <p className="cb-lede">{description}</p>}
          {(author || date) && (
            <p className="cb-byline">
              {author && (
                <b>
                  <Authors byline={author} labels={onward?.labels} />
                </b>
              )}
              {date && <Day date={date} lang={lang} />}
            </p>
          )}
          {lead}
          {shared && (
            <p className="cb-away" role="note" {...tongue()}>
              {say("This is a draft, shared by a private link. It may change.")}
            </p>
          )}
        </header>
        <div className="cb-body">
          <div className="cb-prose cb-column">
            {toc !== false && <Contents headings={headings} least={toc ? 1 : 2} />}
            {children}
          </div>
        </div>
        {(view === "read" || view === "export") && (
          <div className="cb-state-tools cb-column" hidden={Object.keys(model?.state ?? {}).length === 0}>
            <span>{say("This page remembers what you change.")}</span>
            <button type="button">{say("Reset")}</button>
            <button type="button">{say("Copy a link to this state")}</button>
          </div>
        )}
      </article>
      {onward && <ReadOn {...onward} lang={lang} />}
      {view !== "preview" && !(view === "read" && frontMatter.listed === false) && (
        <Colophon {...{ slug, frontMatter, publication, view, identity }} />
      )}
    </Shell>
  );
}

/** The article's two highest levels of heading. */
function Contents({ headings, least }: { headings: Heading[]; least: number }): ReactNode {
  const top = headings.reduce((highest, { depth }) => Math.min(highest, depth), 6);
  const listed = headings.filter(({ depth, text }) => text && depth <= top + 1);
  if (listed.length < least) return null;
  return (
    <nav className="cb-contents" aria-label={say("Contents")}>
      <b>{say("Contents")}</b>
      <ol>
        {listed.map(({ id, depth, text }) => (
          <li key={id} className={depth > top ? "cb-inner" : undefined}>
            <a href={`#${encodeURIComponent(id)}`}>{text}</a>
          </li>
        ))}
      </ol>
    </nav>
  );
}

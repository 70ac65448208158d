import type { ReactNode } from "react";
import type { Identity } from "../../../schemas/site.ts";
import { ownName } from "../../../schemas/site.ts";
import { say } from "../../../viewer/stage/words.ts";
import type { Assets } from "../../base/build.ts";
import { labelPath } from "../../formats/labels.ts";
import { Day, Shell } from "../../formats/page/shell.tsx";
import type { Listed, Listing, Wanted } from "./listing.ts";

interface Props extends Listing, Wanted {
  assets: Assets;
  identity: Identity;
  /** The site's public address. */
  home: string;
}

export function ListPage({ assets, identity, home, articles, more, reader, label }: Props): ReactNode {
  const path = label ? labelPath(label) : "/";
  const title = label ? `${label.name} · ${identity.name}` : identity.name;
  const description = identity.description || say("Interactive articles");
  const lede =
    articles.length === 0
      ? say("Nothing has been published here yet.")
      : !ownName(identity) && say("Explanations whose pictures move as you read.");
  const hasFeed = label && articles.some(({ access }) => access === "public");
  const head = (
    <>
      <meta property="og:type" content="website" />
      <meta property="og:title" content={title} />
      <meta property="og:description" content={description} />
      <meta property="og:url" content={home + path} />
      {identity.logo && <meta property="og:image" content={home + identity.logo} />}
      {hasFeed && (
        <link rel="alternate" type="application/atom+xml" href={`${path}/feed.xml`} title={title} />
      )}
    </>
  );
  return (
    <Shell
      {...{ assets, identity, title, description, head }}
      path={label && path}
      signedIn={reader !== "stranger"}
    >
      <div className="cb-home">
        <header className="cb-title">
          {label && (
            <p className="cb-kind">
              {{ tags: say("Tag"), authors: say("Author"), series: say("Series") }[label.kind]}
              {hasFeed && <a href={`${path}/feed.xml`}>{say("Feed")}</a>}
            </p>
          )}
          <h1>
            <bdi>{label?.name ?? ownName(identity) ?? say("Articles")}</bdi>
          </h1>
          {!label && (identity.description || lede) && (
            <p className="cb-lede">
              <bdi>{identity.description || lede}</bdi>
            </p>
          )}
        </header>
        <ul className="cb-list">
          {articles.map((article) => (
            <Entry key={article.slug} {...article} language={identity.language} />
          ))}
        </ul>
        {more && (
          <a href={`${path}?after=${encodeURIComponent(more)}`}>
            {label?.kind === "series" ? say("Next") : say("Older articles")}
          </a>
        )}
      </div>
    </Shell>
  );
}

function Entry({
  slug,
  title,
  description,
  author,
  date,
  publishedAt,
  access,
  lang,
  picture,
  featured,
  language,
}: Listed & { language: string }): ReactNode {
  return (
    <li className={featured ? "cb-featured" : undefined}>
      <div>
        <small>
          {featured && <b>{say("Featured")} · </b>}
          <Day date={date ?? publishedAt} lang={language} />
          {author && (
            <>
              {" "}
              · <bdi>{author}</bdi>
            </>
          )}
          {access === "members" && ` · ${say("Members")}`}
        </small>
        <h2 lang={lang} dir="auto">
          <a href={`/articles/${slug}`}>{title}</a>
        </h2>
        {description && (
          <p lang={lang} dir="auto">
            {description}
          </p>
        )}
      </div>
      {picture && (
        <img
          src={picture.src}
          srcSet={picture.srcSet}
          sizes={picture.srcSet && `(max-width: 44rem) 100vw, ${featured ? 56 : 19}rem`}
          className={picture.whole ? undefined : "cb-cropped"}
          alt=""
          loading={featured ? undefined : "lazy"}
        />
      )}
    </li>
  );
}

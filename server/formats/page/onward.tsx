import type { ReactNode } from "react";
import { say } from "../../../viewer/stage/words.ts";
import { type Label, labelPath } from "../labels.ts";
import type { Onward, Pointer } from "./input.ts";

/** The byline as its author wrote it, with each name a link. */
export function Authors({ byline, labels = [] }: { byline: string; labels?: Label[] }): ReactNode {
  const parts: ReactNode[] = [];
  let rest = byline;
  for (const label of labels.filter(({ kind }) => kind === "authors")) {
    const at = rest.indexOf(label.name);
    if (at < 0) continue;
    parts.push(rest.slice(0, at), <LabelLink key={label.key} label={label} />);
    rest = rest.slice(at + label.name.length);
  }
  return [...parts, rest];
}

function LabelLink({ label }: { label: Label }): ReactNode {
  return (
    <a href={labelPath(label)} rel={label.kind === "tags" ? "tag" : undefined}>
      {label.name}
    </a>
  );
}

function Card({ to, rel, lead }: { to: Pointer; rel?: string; lead?: string }): ReactNode {
  return (
    <a href={`/articles/${to.slug}`} rel={rel}>
      {lead && <small>{lead}</small>}
      <b lang={to.lang} dir="auto">
        {to.title}
      </b>
      {!lead && to.description && (
        <span lang={to.lang} dir="auto">
          {to.description}
        </span>
      )}
    </a>
  );
}

export function ReadOn({
  labels,
  previous,
  next,
  suggested,
  comments,
  lang,
}: Onward & { lang?: string }): ReactNode {
  const series = labels.find(({ kind }) => kind === "series");
  if (labels.length + suggested.length === 0 && comments === undefined) return null;
  return (
    <div className="cb-onward cb-column cb-screen-only">
      <p className="cb-tags">
        {labels.map((label) => label.kind === "tags" && <LabelLink key={label.key} label={label} />)}
        {comments !== undefined && (
          <a className="cb-comment-count" href="#cb-discuss">
            {say("Comments: {count}", { count: comments.toLocaleString(lang ?? "en") })}
          </a>
        )}
      </p>
      {series && (previous || next) && (
        <nav aria-label={say("Series")}>
          <p>
            {say("Series")} · <LabelLink label={series} />
          </p>
          {previous && <Card to={previous} rel="prev" lead={say("Previous")} />}
          {next && <Card to={next} rel="next" lead={say("Next")} />}
        </nav>
      )}
      {suggested.length > 0 && (
        <nav aria-label={say("Read next")}>
          <p>{say("Read next")}</p>
          {suggested.map((to) => (
            <Card key={to.slug} to={to} />
          ))}
        </nav>
      )}
    </div>
  );
}

/** The page of one widget, on a job thread. */

import type { ReactNode } from "react";
import { ownName } from "../../../schemas/site.ts";
import { around, say } from "../../../viewer/stage/words.ts";
import type { Document } from "../article/pipeline.ts";
import { readTree } from "../article/tree/packed.ts";
import { directionOf } from "../direction.ts";
import type { ArticlePageProps } from "./article.tsx";
import { cutOut } from "./cut-out.ts";
import type { RenderInput } from "./input.ts";
import { Look, Preloads } from "./look.tsx";
import { renderArticle } from "./render.tsx";
import { Basics, CarriedWords } from "./shell.tsx";

export interface RenderedWidget {
  html: Uint8Array<ArrayBuffer>;
  title: string;
  /** What its height is estimated from. */
  shape: { kind: string; height?: number; caption: number; controls: number };
}

/** Undefined when the article has no such widget. `widget` holds only letters, digits, `_` and `-`. */
export function renderWidget({
  input,
  widget,
}: {
  input: RenderInput;
  widget: string;
}): RenderedWidget | undefined {
  const document: Document = readTree(input.tree);
  const cut = cutOut(document, widget);
  if (!cut) return undefined;
  const { body, use, caption, controls, usesHandlers } = cut;

  const html = renderArticle({ ...input, tree: JSON.stringify({ ...document, body }) }, (page) => (
    <WidgetPage {...page} {...{ widget, usesHandlers }} />
  ));
  // How many items a list has is known only once it is drawn.
  if (!Buffer.from(html).includes(` id="${widget}"`)) return undefined;
  const { height, label } = use.props;
  return {
    html,
    title: caption || String(label ?? input.placements[widget]?.title ?? input.frontMatter.title),
    shape: {
      kind: use.name,
      height: typeof height === "number" ? height : undefined,
      caption: caption.length,
      controls,
    },
  };
}

function WidgetPage({
  assets,
  identity,
  hasMaths,
  model,
  children,
  frontMatter,
  publication: { url },
  widget,
  usesHandlers,
}: ArticlePageProps & { widget: string; usesHandlers: boolean }): ReactNode {
  const { title, author, lang = "en" } = frontMatter;
  return (
    <html lang={lang} data-source={url}>
      <head>
        <Basics {...{ assets, identity, title }} />
        <CarriedWords lang={lang} part="article" />
        <link rel="canonical" href={url} />
        <Preloads {...{ assets, identity }} fonts="chrome" />
        {hasMaths && <link rel="stylesheet" href={assets["katex.css"]} />}
        <link rel="stylesheet" href={assets["reader.css"]} />
        <Look {...{ assets, identity }} />
        {widget.includes("-") && <style>{`.cb-item:not(:has(#${widget})){display:none}`}</style>}
        <script type="module" src={assets["widget.js"]} />
      </head>
      <body>
        <main className="cb-alone" dir={directionOf(lang)}>
          <article className="cb-prose" data-model={model && JSON.stringify(model)}>
            {children}
          </article>
          {usesHandlers && (
            <p className="cb-away" role="note">
              {say("Part of this needs the server, and works only in the article.")}
            </p>
          )}
          <p className="cb-credit">
            {around(
              author ? say("From {link}, by {author}", { author }) : say("From {link}"),
              <a key="source" href={`${url}#${widget}`} target="_blank" rel="noopener">
                {title}
              </a>,
            )}
            {ownName(identity) && ` · ${identity.name}`}
          </p>
        </main>
      </body>
    </html>
  );
}

/** The components that the compiler places in running text. */
// biome-ignore-all lint/security/noDangerouslySetInnerHtml: KaTeX and Shiki escape the author's text themselves.

import { type ReactNode, useContext } from "react";
import { say } from "../stage/words.ts";
import { PageContext } from "./page-context.ts";

export function Anchor({ id }: { id: string }): ReactNode {
  // Its sign comes from CSS, and it is kept from screen readers, so that a heading's text stays its own.
  // biome-ignore lint/a11y/useAnchorContent: the table of contents offers the same links to everyone.
  return <a className="cb-anchor" href={`#${encodeURIComponent(id)}`} aria-hidden="true" tabIndex={-1} />;
}

export function Note({
  number,
  first,
  marked = true,
  children,
}: {
  number: number;
  first: boolean;
  marked?: boolean;
  children?: ReactNode;
}): ReactNode {
  return (
    <>
      {marked && (
        <sup className="cb-note-mark">
          <a href={`#cb-note-${number}`} role="doc-noteref" aria-label={say("Note {number}", { number })}>
            {number}
          </a>
        </sup>
      )}
      {first && (
        <span className="cb-note" id={`cb-note-${number}`} role="note" data-number={number}>
          {children}
        </span>
      )}
    </>
  );
}

export function Maths({
  tex,
  display,
  long,
  html,
}: {
  tex: string;
  display: boolean;
  long?: boolean;
  html?: string;
}): ReactNode {
  const className = `cb-maths${display ? " cb-display" : long ? " cb-long" : ""}`;
  if (!html) return <code className={className}>{tex}</code>;
  return (
    <span
      className={className}
      tabIndex={display || long ? 0 : undefined}
      dangerouslySetInnerHTML={{ __html: html }}
    />
  );
}

export function Code({ html, language }: { html: string; language: string }): ReactNode {
  return <code className={`shiki language-${language}`} dangerouslySetInnerHTML={{ __html: html }} />;
}

export function Listing({ title, children }: { title?: string; children: ReactNode }): ReactNode {
  return (
    <div className="cb-listing">
      {title && <div className="cb-listing-title">{title}</div>}
      {children}
    </div>
  );
}

/** Its text, until the page's script has drawn it. */
export function Diagram({ children }: { children: ReactNode }): ReactNode {
  return <div className="cb-diagram">{children}</div>;
}

/** An author's `<iframe>`: a link, which becomes the player on a click if the operator lists its host. */
export function Embed({ src, title }: { src: string; title?: string }): ReactNode {
  const { videoHosts = [] } = useContext(PageContext);
  const { protocol, host } = new URL(src);
  const plays = protocol === "https:" && videoHosts.includes(host);
  return (
    <a className="cb-embed" href={src} rel="noreferrer" data-plays={plays ? (title ?? host) : undefined}>
      <strong>{title ?? (plays ? say("Video") : say("Embedded page"))}</strong>{" "}
      <span>{plays ? say("Play from {host}", { host }) : say("Open on {host}", { host })}</span>
    </a>
  );
}

import type { ReactNode } from "react";
import { renderToStaticMarkup } from "react-dom/server";
import { Brand, ThemeSwitch } from "../../../viewer/components/chrome.tsx";
import type { Assets } from "../../base/build.ts";
import { directionOf } from "../direction.ts";
import { themeScript } from "./theme-script.ts";

export interface ShellProps {
  assets: Assets;
  title: string;
  description?: string;
  lang?: string;
  printing?: boolean;
  /** The editor's preview has a script of its own, and no top bar. */
  previewing?: boolean;
  /** Fonts to fetch before the first paint, besides those of every page. */
  fonts?: string[];
  head?: ReactNode;
  /** For the top bar. */
  links?: ReactNode;
  children: ReactNode;
}

export function Shell({
  assets,
  title,
  description,
  lang = "en",
  printing,
  previewing,
  fonts = [],
  head,
  links,
  children,
}: ShellProps): ReactNode {
  return (
    <html
      lang={lang}
      dir={directionOf(lang) === "rtl" ? "rtl" : undefined}
      data-print={printing ? "" : undefined}
      data-theme={printing ? "light" : undefined}
    >
      <head>
        <Basics assets={assets} title={title} />
        {description && <meta name="description" content={description} />}
        {[
          "source-serif-4-latin-400-normal",
          "inter-latin-400-normal",
          "inter-latin-600-normal",
          ...fonts,
        ].map((font) => (
          <link key={font} rel="preload" as="font" href={assets[`${font}.woff2`]} crossOrigin="" />
        ))}
        <link rel="alternate" type="application/atom+xml" href="/feed.xml" />
        {head}
        <link rel="stylesheet" href={assets["reader.css"]} />
        <link rel="stylesheet" href={assets["print.css"]} media={printing ? undefined : "print"} />
        <script type="module" src={assets[previewing ? "preview.js" : "reader.js"]} />
      </head>
      <body>
        {!previewing && (
          <header className="cb-bar">
            <a className="cb-skip" href="#cb-main">
              Skip to the text
            </a>
            <Brand />
            {links}
            <ThemeSwitch />
          </header>
        )}
        <main id="cb-main">{children}</main>
      </body>
    </html>
  );
}

export function FenceScript({ assets }: Pick<ShellProps, "assets">): ReactNode {
  return <script type="module" src={assets["fences.js"]} data-mermaid={assets["mermaid.js"]} />;
}

/** What the head of every page starts with. */
export function Basics({ assets, title }: Pick<ShellProps, "assets" | "title">): ReactNode {
  return (
    <>
      <meta charSet="utf-8" />
      <meta name="viewport" content="width=device-width, initial-scale=1" />
      <title>{title}</title>
      <script>{themeScript}</script>
      <link rel="icon" href={assets["icon.svg"]} />
    </>
  );
}

export function toHtml(page: ReactNode): Uint8Array<ArrayBuffer> {
  return new TextEncoder().encode(`<!doctype html>${renderToStaticMarkup(page)}`);
}

/** An ISO date in the page's language. Any other is shown as the author wrote it. */
export function Day({ date, lang = "en-GB" }: { date: string; lang?: string }): ReactNode {
  const day = /^\d{4}-\d\d-\d\d/.exec(date)?.[0];
  if (!day || !new Date(day).toJSON()?.startsWith(day)) return <span>{date}</span>;
  const language = lang === "en" ? "en-GB" : (/^[a-z]{2,3}(?:-[a-z]{2}\b)?/i.exec(lang)?.[0] ?? "en-GB");
  return (
    <time dateTime={day}>
      {new Date(day).toLocaleDateString(language, { dateStyle: "long", timeZone: "UTC" })}
    </time>
  );
}

import type { ReactNode } from "react";
import { renderToStaticMarkup } from "react-dom/server";
import type { Identity } from "../../../schemas/site.ts";
import { ownName } from "../../../schemas/site.ts";
import { Brand, ThemeSwitch } from "../../../viewer/components/chrome.tsx";
import { say, tongue } from "../../../viewer/stage/words.ts";
import type { Assets } from "../../base/build.ts";
import { directionOf } from "../direction.ts";
import { inLanguage, wordsFor } from "../language.ts";
import type { Fonts } from "./look.tsx";
import { Look, Preloads } from "./look.tsx";
import { themeScript } from "./theme-script.ts";

export interface ShellProps {
  assets: Assets;
  identity: Identity;
  title: string;
  description?: string;
  lang?: string;
  printing?: boolean;
  /** The editor's preview has a script of its own, and no top bar. */
  previewing?: boolean;
  fonts?: Fonts;
  maths?: boolean;
  head?: ReactNode;
  /** For the top bar, where there is room. */
  links?: ReactNode;
  /** Where signing in comes back to. */
  path?: string;
  /** Left out for a page that is the same for everyone. The browser then goes by what it remembers. */
  signedIn?: boolean;
  /** The page itself offers to sign in, so the top bar does not. */
  asksToSignIn?: boolean;
  children: ReactNode;
}

export function Shell({
  assets,
  identity,
  title,
  description,
  lang = identity.language,
  printing,
  previewing,
  fonts = "list",
  maths,
  head,
  children,
  ...bar
}: ShellProps): ReactNode {
  return (
    <html
      lang={lang}
      dir={directionOf(lang) === "rtl" ? "rtl" : undefined}
      data-print={printing ? "" : undefined}
      data-theme={printing ? "light" : undefined}
    >
      <head>
        <Basics {...{ assets, identity, title }} />
        {fonts === "article" && <CarriedWords lang={lang} part="article" />}
        {description && <meta name="description" content={description} />}
        {ownName(identity) && <meta property="og:site_name" content={identity.name} />}
        <Preloads {...{ assets, identity, fonts, maths }} />
        <link rel="alternate" type="application/atom+xml" href="/feed.xml" title={ownName(identity)} />
        {maths && <link rel="stylesheet" href={assets["katex.css"]} />}
        {head}
        <link rel="stylesheet" href={assets["reader.css"]} />
        <Look {...{ assets, identity }} />
        <link rel="stylesheet" href={assets["print.css"]} media={printing ? undefined : "print"} />
        <script type="module" src={assets[previewing ? "preview.js" : "reader.js"]} />
      </head>
      <body>
        {!previewing && <Bar identity={identity} {...bar} />}
        <main id="cb-main">{children}</main>
        {!previewing && <SiteFooter {...identity} />}
      </body>
    </html>
  );
}

function Bar({
  identity,
  links,
  path,
  signedIn,
  asksToSignIn,
}: Pick<ShellProps, "identity" | "links" | "path" | "signedIn" | "asksToSignIn">): ReactNode {
  const unknown = signedIn === undefined;
  // In letters, of which a logo takes the room of about 12.
  const brand = identity.name.length + (identity.logo ? 12 : 0);
  const menu = identity.navigation.reduce((sum, { label }) => sum + label.length + 3, 0);
  return (
    <header
      className="cb-bar cb-site-bar"
      data-own={ownName(identity) && ""}
      data-long-name={brand > 36 || undefined}
      data-long-menu={brand + menu > 80 || undefined}
      lang={tongue().lang}
    >
      <a className="cb-skip" href="#cb-main">
        {say("Skip to the text")}
      </a>
      <Brand {...identity} />
      {identity.navigation.length > 0 && (
        <nav aria-label={say("Menu")}>
          {identity.navigation.map(({ label, url }) => (
            <a key={`${label} ${url}`} href={url} dir="auto" aria-current={url === path ? "page" : undefined}>
              {label}
            </a>
          ))}
        </nav>
      )}
      {links && <span className="cb-roomy">{links}</span>}
      <a href="/search">{say("Search")}</a>
      {!signedIn && !asksToSignIn && (
        <a
          className={unknown ? "cb-for-guest" : undefined}
          href={path ? `/admin/sign-in?next=${encodeURIComponent(path)}` : "/admin"}
        >
          {say("Sign in")}
        </a>
      )}
      {signedIn !== false && !asksToSignIn && (
        <a className={unknown ? "cb-for-member" : undefined} href="/admin">
          {say("Dashboard")}
        </a>
      )}
      <ThemeSwitch />
    </header>
  );
}

export function SiteFooter({ footer }: Pick<Identity, "footer">): ReactNode {
  return (
    footer && (
      <footer className="cb-site-footer" dir="auto">
        {footer}
      </footer>
    )
  );
}

export function CarriedWords({ lang, part }: { lang: string; part: "article" | "entry" }): ReactNode {
  const json = wordsFor(lang, part);
  // biome-ignore lint/security/noDangerouslySetInnerHtml: it is our own JSON, escaped.
  return json && <script type="application/json" id="cb-words" dangerouslySetInnerHTML={{ __html: json }} />;
}

export function FenceScript({ assets }: Pick<ShellProps, "assets">): ReactNode {
  return <script type="module" src={assets["fences.js"]} data-mermaid={assets["mermaid.js"]} />;
}

/** What the head of every page starts with. */
export function Basics({
  assets,
  identity,
  title,
}: Pick<ShellProps, "assets" | "identity" | "title">): ReactNode {
  return (
    <>
      <meta charSet="utf-8" />
      <meta name="viewport" content="width=device-width, initial-scale=1" />
      <title>{title}</title>
      <script>{themeScript}</script>
      <link rel="icon" href={identity.icon ?? identity.logo ?? assets["icon.svg"]} />
      {identity.icon && <link rel="apple-touch-icon" href={identity.icon} />}
    </>
  );
}

export function toHtml(page: ReactNode, lang?: string): Uint8Array<ArrayBuffer> {
  return new TextEncoder().encode(`<!doctype html>${inLanguage(lang, () => renderToStaticMarkup(page))}`);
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

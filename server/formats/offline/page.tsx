// biome-ignore-all lint/security/noDangerouslySetInnerHtml: it is our own markup, code and escaped JSON.

import { carriedOrigin } from "../../../schemas/parcel.ts";
import { ownName } from "../../../schemas/site.ts";
import { Brand, ThemeSwitch } from "../../../viewer/components/chrome.tsx";
import { say, tongue } from "../../../viewer/stage/words.ts";
import { inLanguage } from "../language.ts";
import type { RenderInput } from "../page/input.ts";
import { CarriedWords, SiteFooter, toHtml } from "../page/shell.tsx";
import { themeScript } from "../page/theme-script.ts";

export interface OfflinePage {
  input: RenderInput;
  /** The article's page as the server would send it. Only its main part is taken. */
  rendered: string;
  styles: string;
  printStyles: string;
  logo?: string;
  scripts: { id?: string; src?: string; json?: string; code?: string }[];
  inFolder: boolean;
  /** What the article uses that the copy lacks. */
  missing: { handlers: boolean; web: boolean; packs: string[] };
}

/**
 * A `srcdoc` frame inherits this policy, so it must allow what packs need; each frame then adds a stricter
 * one. `frame-src` is what stops a pack from navigating its frame to the web.
 */
function policyFor(inFolder: boolean): string {
  const own = `data: blob:${inFolder ? " 'self'" : ""}`;
  return [
    "default-src data: blob:",
    `script-src ${own} 'unsafe-inline' 'unsafe-eval'`,
    "style-src data: blob: 'unsafe-inline'",
    `font-src ${own}`,
    `img-src ${own} https:`,
    `media-src ${own} https:`,
    "frame-src blob:",
    `base-uri ${carriedOrigin}`,
    "form-action 'none'",
  ].join("; ");
}

export function writeOfflinePage({
  input,
  rendered,
  styles,
  printStyles,
  logo,
  scripts,
  inFolder,
  missing,
}: OfflinePage): Uint8Array<ArrayBuffer> {
  const { title, description, lang = "en" } = input.frontMatter;
  const { url } = input.publication;
  const main = rendered.slice(
    rendered.indexOf(">", rendered.indexOf("<main")) + 1,
    rendered.lastIndexOf("</main>"),
  );
  const notes = (): unknown[] =>
    [
      missing.handlers && say("Some controls need the server, and do nothing in this copy."),
      missing.packs.length > 0 &&
        say("These visuals use the network, which they cannot here: {names}.", {
          names: missing.packs.join(", "),
        }),
      missing.web && say("Pictures and recordings from other sites need a connection."),
    ].filter(Boolean);
  return inLanguage(lang, () =>
    toHtml(
      <html
        lang={lang}
        dir={/^[^>]*><html[^>]* dir="rtl"/.test(rendered) ? "rtl" : undefined}
        data-source={url}
      >
        <head>
          <meta charSet="utf-8" />
          <meta httpEquiv="Content-Security-Policy" content={policyFor(inFolder)} />
          <meta name="viewport" content="width=device-width, initial-scale=1" />
          <title>{title}</title>
          {description && <meta name="description" content={description} />}
          <link rel="canonical" href={url} />
          <link rel="icon" href={logo ?? "data:,"} />
          <script>{themeScript}</script>
          <CarriedWords lang={lang} part="article" />
          <style dangerouslySetInnerHTML={{ __html: styles }} />
          <style media="print" dangerouslySetInnerHTML={{ __html: printStyles }} />
        </head>
        <body>
          <header className="cb-bar cb-copy-bar" lang={tongue().lang}>
            {(ownName(input.identity) || logo) && (
              <Brand name={input.identity.name} logo={logo} home={new URL("/", url).href} />
            )}
            <span>
              {say("A copy, which sends nothing to its source.")}{" "}
              <a href={url}>{say("Read the live article")}</a>
            </span>
            <ThemeSwitch />
          </header>
          {notes().length > 0 && (
            <p className="cb-away cb-column" role="note" lang={tongue().lang}>
              {notes().join(" ")}
            </p>
          )}
          <main id="cb-main" dangerouslySetInnerHTML={{ __html: main }} />
          <SiteFooter {...input.identity} />
          {scripts.map(({ id, src, json, code }) => (
            <script
              key={id ?? src ?? code?.length}
              id={id}
              src={src}
              type={json && "application/json"}
              dangerouslySetInnerHTML={{ __html: json ?? code?.replaceAll("<!--", "\\x3c!--") ?? "" }}
            />
          ))}
        </body>
      </html>,
      lang,
    ),
  );
}

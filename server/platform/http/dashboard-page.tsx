import { defaultIdentity } from "../../../schemas/site.ts";
import type { Assets } from "../../base/build.ts";
import { accentStyle } from "../../formats/page/look.tsx";
import { Basics, CarriedWords, toHtml } from "../../formats/page/shell.tsx";
import { type Page, toPage } from "./send-page.ts";

/** The empty page that the dashboard, or the workbench of `cuebook dev`, draws itself in. */
export function dashboardPage(
  assets: Assets,
  title: string,
  script: "admin.js" | "dev.js",
  identity = defaultIdentity,
): Promise<Page> {
  return toPage(
    toHtml(
      <html lang="en">
        <head>
          <Basics {...{ assets, identity, title }} />
          <CarriedWords lang={identity.language} part="entry" />
          <meta name="robots" content="noindex" />
          <link rel="preload" as="font" href={assets["inter-latin-400-normal.woff2"]} crossOrigin="" />
          <link rel="preload" as="font" href={assets["inter-latin-600-normal.woff2"]} crossOrigin="" />
          <link rel="stylesheet" href={assets["admin.css"]} />
          {identity.accent && <style>{accentStyle(identity)}</style>}
          <script type="module" src={assets[script]} />
        </head>
        <body>
          <div id="dashboard" data-name={identity.name} data-logo={identity.logo ?? undefined} />
          <noscript>The dashboard needs JavaScript.</noscript>
        </body>
      </html>,
    ),
  );
}

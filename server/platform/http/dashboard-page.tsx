import type { Assets } from "../../base/build.ts";
import { Basics, toHtml } from "../../formats/page/shell.tsx";
import { type Page, toPage } from "./send-page.ts";

/** The empty page that the dashboard, or the workbench of `cuebook dev`, draws itself in. */
export function dashboardPage(assets: Assets, title: string, script: "admin.js" | "dev.js"): Promise<Page> {
  return toPage(
    toHtml(
      <html lang="en">
        <head>
          <Basics assets={assets} title={title} />
          <meta name="robots" content="noindex" />
          <link rel="preload" as="font" href={assets["inter-latin-400-normal.woff2"]} crossOrigin="" />
          <link rel="preload" as="font" href={assets["inter-latin-600-normal.woff2"]} crossOrigin="" />
          <link rel="stylesheet" href={assets["admin.css"]} />
          <script type="module" src={assets[script]} />
        </head>
        <body>
          <div id="dashboard" />
          <noscript>The dashboard needs JavaScript.</noscript>
        </body>
      </html>,
    ),
  );
}

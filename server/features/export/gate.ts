/** All that the printing browser can reach: one article's print view, its media, its packs and our assets. */
import { Hono } from "hono";
import { packBase, publicUrl } from "../../base/settings.ts";
import type { Compiler } from "../../core/articles/compiling.ts";
import type { Edition } from "../../core/articles/edition.ts";
import { versionPath } from "../../formats/pack/sandbox.ts";
import type { Serve } from "../../platform/feature.ts";
import { sendPage } from "../../platform/http/send-page.ts";
import { uploadsOf } from "./uploads.ts";

export interface Gate {
  /** The print view's address. */
  url: string;
  /** Undefined for what is out of reach. It takes only an address, so no credentials can pass. */
  answer(url: string): Promise<Response | undefined>;
}

export async function openGate(site: Compiler, edition: Edition, serve: Serve): Promise<Gate> {
  const input = await edition.toInput("print");
  const bytes = await site.lanes.pages.run("renderArticle", input);
  const page = new Hono().get("*", (c) => sendPage(site.settings, c, { body: { bytes }, tag: edition.key }));

  const home = new URL(publicUrl(site.settings)).origin;
  const origins = [home, packBase(site.settings)];
  const url = `${home}/articles/${edition.article.slug}?print=true`;
  const starts = [
    "/assets/",
    ...edition.visuals.flatMap(({ pack, shown }) => (shown ? [versionPath(pack, shown.version)] : [])),
    ...uploadsOf(input).map((hash) => `/media/${hash}`),
  ];
  return {
    url,
    async answer(asked) {
      if (asked === url) return page.fetch(new Request(url));
      const { origin, pathname } = new URL(asked);
      if (!origins.includes(origin) || !starts.some((start) => pathname.startsWith(start))) return undefined;
      const response = await serve(new Request(origin + pathname));
      if (!/^\/assets\/.*\.css$/.test(pathname)) return response;
      // On a screen a late font is passed over, so that nothing shifts. Paper can wait for it.
      const css = (await response.text()).replaceAll("font-display:optional", "font-display:block");
      return new Response(css, { headers: { "Content-Type": "text/css; charset=utf-8" } });
    },
  };
}

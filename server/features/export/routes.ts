import { type Context, Hono } from "hono";

import type { ScormVersion } from "../../../viewer/offline/contents.ts";
import { createCache } from "../../base/cache.ts";
import { quote } from "../../base/diagnostics.ts";
import { sha256 } from "../../base/hash.ts";
import { Refusal } from "../../base/refusal.ts";
import { megabyte } from "../../base/settings.ts";
import { identify, requireRole } from "../../core/accounts/actor.ts";
import { type Edition, keyedEdition, liveEdition, numberedEdition } from "../../core/articles/edition.ts";
import type { Serve } from "../../platform/feature.ts";
import { download } from "../../platform/http/api.ts";
import { type HeaderMap, type Prepared, prepare, preparedSize, send } from "../../platform/http/send.ts";
import { sendPage, toPage } from "../../platform/http/send-page.ts";
import { createQueue } from "../../platform/queue.ts";
import type { Site } from "../../platform/site.ts";
import { exportOffline } from "./offline.ts";
import { type Paper, papers, printPdf, requireChromium } from "./pdf.ts";

const mostWaiting = 8;
const keyWarning =
  "A SCORM package marks its questions by itself, so it holds the key to the graded ones. A learner who looks in its files can find the answers.";

function readPaper(given = "a4"): Paper {
  const paper = given.toLowerCase();
  if (Object.hasOwn(papers, paper)) return paper as Paper;
  throw new Refusal(400, "bad-request", `There is no paper ${quote(given)}. Use paper=a4 or paper=letter.`);
}

function readScormVersion(given = "1.2"): ScormVersion {
  if (given === "1.2" || given === "2004") return given;
  throw new Refusal(
    400,
    "bad-request",
    `There is no SCORM ${quote(given)}. Use version=1.2 or version=2004.`,
  );
}

/** `serve` answers as the site does. The printing browser gets its files from it, and not over a network. */
export function exportRoutes(site: Site, serve: Serve): Hono {
  const made = createCache<{ body: Prepared; tag: string }>(192 * megabyte, ({ body }) => preparedSize(body));
  const [printing, packing] = [createQueue(mostWaiting), createQueue(mostWaiting)];

  const editionOf = (c: Context): Promise<Edition> => {
    const [slug = "", revision] = [c.req.param("slug"), c.req.query("revision")];
    return revision === undefined ? liveEdition(site, c, slug) : numberedEdition(site, c, slug, revision);
  };
  const withKey = async (c: Context, edition: Edition, shown?: boolean): Promise<Edition> => {
    requireRole(await identify(site, c), "author");
    return keyedEdition(edition, shown);
  };
  const answer = async (
    c: Context,
    { key, isPublic }: Edition,
    form: string,
    headers: HeaderMap,
    make: () => Promise<Uint8Array<ArrayBuffer>>,
  ): Promise<Response> => {
    const { body, tag } = await made.get(`${form} ${key}`, async () => {
      const bytes = await make();
      // No two PDFs have the same bytes, and a range of one must not be joined to another.
      const tag = sha256(`${form} ${key} ${form.startsWith("pdf") && Date.now()}`).slice(0, 32);
      return { body: await prepare(bytes, form === "html" && bytes.length < 16 * megabyte), tag };
    });
    return send(c, body, tag, { ...headers, "Cache-Control": isPublic ? "no-cache" : "private, no-cache" });
  };
  const offline = (form: "html" | "zip", type: string) => async (c: Context) => {
    const edition = await editionOf(c);
    const headers = {
      ...download(type, `${edition.article.slug}.${form}`),
      // Should anything show it here all the same, it does not get this site's origin.
      "Content-Security-Policy": "sandbox allow-scripts allow-downloads; frame-ancestors 'none'",
    };
    return answer(c, edition, form, headers, () => packing(() => exportOffline(site, edition, form)));
  };

  return new Hono()
    .get("/articles/:slug/export.pdf", async (c) => {
      const found = await editionOf(c);
      const edition = c.req.query("key") === "true" ? await withKey(c, found, true) : found;
      const paper = readPaper(c.req.query("paper"));
      const headers = {
        "Content-Type": "application/pdf",
        "Content-Disposition": `inline; filename="${edition.article.slug}.pdf"`,
        "X-Content-Type-Options": "nosniff",
      };
      return answer(c, edition, `pdf ${paper}`, headers, async () => {
        const chromium = requireChromium(site.settings);
        return printing(() => printPdf(site, { edition, paper, chromium, serve }));
      });
    })
    .get("/articles/:slug/key", async (c) => {
      requireRole(await identify(site, c), "author");
      const input = await keyedEdition(await editionOf(c), true).toInput("print");
      return sendPage(site.settings, c, await toPage(await site.lanes.pages.run("renderArticle", input)), {
        private: true,
      });
    })
    .get("/articles/:slug/export.scorm.zip", async (c) => {
      const version = readScormVersion(c.req.query("version"));
      const found = await editionOf(c);
      const holdsKey = found.outline.questions?.some(({ graded }) => graded);
      const edition = holdsKey ? await withKey(c, found) : found;
      const headers = {
        ...download(
          "application/zip",
          `${edition.article.slug}.scorm${version === "2004" ? version : ""}.zip`,
        ),
        ...(holdsKey && { "Cuebook-Warning": keyWarning }),
      };
      return answer(c, edition, `scorm ${version}`, headers, () =>
        packing(() => exportOffline(site, edition, "zip", version)),
      );
    })
    .get("/articles/:slug/export.html", offline("html", "text/html; charset=utf-8"))
    .get("/articles/:slug/export.zip", offline("zip", "application/zip"));
}

/** Runs one version in the real sandbox, as the print view shows it, under the confinement of the PDF's browser. */

import { Hono } from "hono";
import type { Diagnostic } from "../../../schemas/diagnostic.ts";
import { originSchema } from "../../../schemas/manifest.ts";
import { warning } from "../../base/diagnostics.ts";
import { packBase, publicUrl } from "../../base/settings.ts";
import { createReport } from "../../formats/article/tree/report.ts";
import { checkAgainstManifest } from "../../formats/article/widgets/manifest-checks.ts";
import { versionPath } from "../../formats/pack/sandbox.ts";
import { decodePath } from "../../formats/paths.ts";
import type { Answer } from "../../platform/confinement.ts";
import { launchConfined, openConfined, within } from "../../platform/confinement.ts";
import { assetRoutes } from "../../platform/http/asset-routes.ts";
import { sendPage } from "../../platform/http/send-page.ts";
import type { Compiler } from "../articles/compiling.ts";
import { compileInLane } from "../articles/compiling.ts";
import { toRenderInput } from "../articles/live.ts";
import { emptyOutline } from "../articles/queries.ts";
import { serveListings } from "./file-routes.ts";
import type { Listing } from "./listing.ts";

export interface Pose {
  cues?: string[];
  props?: object;
  /** Seconds to let an animation run. */
  wait?: number;
  /** Device pixels to one of CSS. */
  scale?: number;
  signal?: AbortSignal;
}

export interface Photograph {
  /** Absent when the pack did not start. */
  png?: Uint8Array;
  /** The picture is that of an empty frame. */
  blank: boolean;
  /** About the pose. */
  warnings: Diagnostic[];
  problems: string[];
  /** The origins that it was refused. */
  origins: string[];
  /** The paths of the files that it loaded. */
  loaded: string[];
}

/** The print view gives up on a pack sooner than this. */
const mostSeconds = 60;
const mostProblems = 50;

export async function photograph(
  services: Compiler,
  chromium: string,
  listing: Listing,
  { cues = [], props = {}, wait = 0, scale = 1, signal }: Pose,
): Promise<Photograph> {
  const { name, dimensions = { width: 720, height: 450 } } = listing.manifest;
  const viewport = {
    width: Math.min(2000, Math.ceil(dimensions.width)),
    height: Math.min(2000, Math.ceil(dimensions.height)),
  };
  const source = [
    `<Visual id="${name}" print="live" height={${viewport.height}} props={${JSON.stringify(props)}} />`,
    ...cues.map((cue) => `<Cue target="${name}" name={${JSON.stringify(cue)}} />`),
  ].join("\n\n");
  const { tree, outline = emptyOutline } = await compileInLane(services, {
    slug: "snapshot",
    source,
  });
  const visuals = outline.visuals.map((visual) => ({ ...visual, versions: [listing], shown: listing }));
  const report = createReport("");
  for (const visual of visuals) checkAgainstManifest(visual, listing.manifest, outline, report);
  const input = await toRenderInput(
    services,
    { slug: "snapshot", tree, outline, visuals, frontMatter: { title: name } },
    "print",
  );
  const bytes = await services.lanes.articles.run("renderArticle", input);
  const app = new Hono()
    .get("/", (c) => sendPage(services.settings, c, { body: { bytes }, tag: "" }))
    .route("/", assetRoutes())
    .route(
      "/",
      // Each script is asked for, so that `loaded` has them all.
      serveListings(
        services,
        async (pack, version) => (pack === name && version === listing.version ? listing : undefined),
        "apart",
      ),
    );

  const taken: Photograph = {
    blank: false,
    warnings: report.list().map(({ code, message }) => warning(code, message)),
    problems: [],
    origins: [],
    loaded: [],
  };
  const home = new URL(publicUrl(services.settings)).origin;
  const prefix = versionPath(name, listing.version);
  const answer: Answer = async (url) => {
    const { origin, pathname } = new URL(url);
    if (origin !== home && origin !== packBase(services.settings)) return undefined;
    const path = pathname.startsWith(prefix) && listing.find(decodePath(pathname.slice(prefix.length)));
    if (path && !taken.loaded.includes(path)) taken.loaded.push(path);
    return app.fetch(new Request(origin + pathname));
  };

  const browser = await launchConfined(chromium, true);
  const close = (): Promise<void> => browser.close();
  signal?.addEventListener("abort", close);
  try {
    signal?.throwIfAborted();
    const page = await openConfined(browser, answer, { viewport, deviceScaleFactor: scale });
    await page.addInitScript(fillWindowAndListen);
    const shoot = async (): Promise<void> => {
      await page.goto(`${home}/`, { waitUntil: "commit", timeout: 0 });
      await page.waitForSelector("html[data-print-ready]", { state: "attached", timeout: 0 });
      if ((await page.getAttribute("#ww_0", "data-state")) !== "ready") return;
      await page.waitForTimeout(wait * 1000);
      const png = await page.screenshot({ timeout: 0 });
      taken.png = png;
      taken.blank = png.equals(
        await page.screenshot({ timeout: 0, style: "#ww_0 iframe { visibility: hidden !important }" }),
      );
    };
    const stuck = await within(mostSeconds + wait, shoot()).then(
      () => [],
      () => ["The pack did not answer, so it was stopped. Look for an endless loop."],
    );
    signal?.throwIfAborted();
    const heard: { message: string; origin?: string }[] = await within(
      10,
      page.evaluate(() => Reflect.get(window, "heard")),
    ).catch(() => []);
    taken.problems = [...new Set([...heard.map(({ message }) => toPlainText(message)), ...stuck])].slice(
      0,
      mostProblems,
    );
    taken.origins = heard.flatMap(({ origin }) => originSchema.safeParse(origin).data ?? []);
    return taken;
  } finally {
    signal?.removeEventListener("abort", close);
    await close();
  }
}

/** A pack's words, as any database can hold them. */
export const toPlainText = (message: string): string =>
  message.slice(0, 500).replaceAll("\0", "").toWellFormed();

/** Runs in the page round the pack. */
function fillWindowAndListen(): void {
  if (window !== top) return;
  const heard: unknown[] = [];
  Reflect.set(window, "heard", heard);
  addEventListener(
    "cuebook:error",
    (event) => heard.length < 200 && heard.push((event as CustomEvent).detail),
  );
  const sheet = new CSSStyleSheet();
  sheet.replaceSync(`html { overflow: hidden } body { visibility: hidden }
    iframe { position: fixed !important; width: 100vw !important; height: 100vh !important; scale: none !important; visibility: visible }`);
  document.adoptedStyleSheets = [sheet];
}

/** Photographs a pack in the real sandbox, as the print view shows it. */
import type { Diagnostic } from "../../schemas/diagnostic.ts";
import { warning } from "../base/diagnostics.ts";
import { operator } from "../core/accounts/actor.ts";
import { saveArticle } from "../core/articles/save.ts";
import { findChromium, launchChromium } from "../platform/chromium.ts";
import type { Scratch } from "./dev/scratch.ts";
import { Failure } from "./failure.ts";

export interface Pose {
  name: string;
  width: number;
  height: number;
  cues: string[];
  props: object;
  /** Seconds to let an animation run. */
  wait: number;
}

export async function renderSnapshot(
  { site, url }: Scratch,
  { name, width, height, cues, props, wait }: Pose,
): Promise<{ png: Uint8Array; warnings: Diagnostic[] }> {
  const source = [
    `<Visual id="${name}" print="live" height={${height}} props={${JSON.stringify(props)}} />`,
    ...cues.map((cue) => `<Cue target="${name}" name={${JSON.stringify(cue)}} />`),
  ].join("\n\n");
  const saved = await saveArticle(site, { slug: "snapshot", source, status: "published", actor: operator });
  const warnings = saved.warnings.map(({ code, message }) => warning(code, message));

  const chromium = findChromium(site.settings.CUEBOOK_CHROMIUM);
  if (!chromium)
    throw new Failure(
      "invalid",
      "A snapshot needs Chromium. Run `npx playwright install chromium`, or set CUEBOOK_CHROMIUM to its path.",
    );
  const browser = await launchChromium(chromium);
  try {
    const page = await browser.newPage({
      viewport: { width, height },
      deviceScaleFactor: 2,
      reducedMotion: "reduce",
    });
    await page.exposeFunction("reportProblem", (message: string) =>
      warnings.push(warning("pack-error", message)),
    );
    await page.addInitScript(() => {
      if (window !== top) return;
      addEventListener("cuebook:error", (event) =>
        Reflect.get(window, "reportProblem")((event as CustomEvent).detail.message),
      );
      const sheet = new CSSStyleSheet();
      sheet.replaceSync(`html { overflow: hidden } body { visibility: hidden }
        iframe { position: fixed !important; width: 100vw !important; height: 100vh !important; visibility: visible }`);
      document.adoptedStyleSheets = [sheet];
    });
    await page.goto(`${url}/articles/snapshot?print=true`);
    await page.waitForSelector("html[data-print-ready]", { state: "attached", timeout: 60_000 });
    if ((await page.getAttribute("#ww_0", "data-state")) !== "ready")
      throw new Failure(
        "invalid",
        `${name} did not start, so there is no picture. Look at it with \`cuebook dev\`.`,
        warnings,
      );
    await page.waitForTimeout(wait * 1000);
    return { png: await page.screenshot(), warnings };
  } finally {
    await browser.close();
  }
}

import type { Logger } from "pino";
import type { Browser } from "playwright";
import type { Settings } from "../../../schemas/settings.ts";
import { Refusal } from "../../base/refusal.ts";
import type { Compiler } from "../../core/articles/compiling.ts";
import type { Edition } from "../../core/articles/edition.ts";
import { findChromium } from "../../platform/chromium.ts";
import type { Answer } from "../../platform/confinement.ts";
import { launchConfined, openConfined, within } from "../../platform/confinement.ts";
import type { Serve } from "../../platform/feature.ts";
import { type Gate, openGate } from "./gate.ts";

/** `width` is what the margins leave, in CSS pixels. Packs draw at it, and so are not resized as they print. */
export const papers = { a4: { format: "A4", width: 658 }, letter: { format: "Letter", width: 680 } };
export type Paper = keyof typeof papers;

interface Order {
  edition: Edition;
  paper: Paper;
  chromium: string;
  serve: Serve;
}

/** The print view gives up on its packs sooner than this. */
const settleSeconds = 60;
const printSeconds = { withFrames: 15, without: 90 };
/** Up to this many packs get a process each. */
const mostIsolated = 12;

const footer = `<div style="width:100%;margin:0 18mm 4mm;font:8pt sans-serif;color:#5c636b;text-align:center">
  <span class="pageNumber"></span> / <span class="totalPages"></span></div>`;

const instead = "Until then, open the article's print view and print it from your browser.";

export function requireChromium(settings: Settings): string {
  const path = findChromium(settings.CUEBOOK_CHROMIUM);
  if (path) return path;
  const cause = settings.CUEBOOK_CHROMIUM
    ? "CUEBOOK_CHROMIUM names no program that can be run"
    : "this server has none";
  throw new Refusal(
    503,
    "no-chromium",
    `A PDF needs Chromium, and ${cause}. The operator can run "npx playwright install --with-deps chromium", or set CUEBOOK_CHROMIUM to its path. ${instead}`,
  );
}

export async function printPdf(site: Compiler, order: Order): Promise<Uint8Array<ArrayBuffer>> {
  const gate = await openGate(site, order.edition, order.serve);
  for (const runPacks of [true, false]) {
    const browser = await launch(site.log, order);
    try {
      return new Uint8Array(await print(browser, gate, order.paper, runPacks));
    } catch (error) {
      const facts = { slug: order.edition.article.slug, runPacks, reason: (error as Error).message };
      site.log.warn(facts, "an article did not print");
    } finally {
      await browser.close();
    }
  }
  throw new Refusal(
    503,
    "print-failed",
    `Chromium could not print this article, even without its packs. The server's log says why. ${instead}`,
  );
}

function launch(log: Logger, { chromium, edition }: Order): Promise<Browser> {
  return launchConfined(chromium, edition.visuals.length <= mostIsolated).catch((error: Error) => {
    log.error({ reason: error.message }, "Chromium did not start");
    const cure = /sandbox/i.test(error.message.replaceAll(/<launching>.*/g, ""))
      ? "Its sandbox needs unprivileged user namespaces, which the operator can allow."
      : 'The operator can get its libraries with "npx playwright install-deps chromium".';
    throw new Refusal(
      503,
      "no-chromium",
      `Chromium did not start; the server's log says why. ${cure} ${instead}`,
    );
  });
}

async function print(browser: Browser, gate: Gate, paper: Paper, runPacks: boolean): Promise<Buffer> {
  const { format, width } = papers[paper];
  const answer: Answer = async (url, isDocument) =>
    runPacks || !isDocument || url === gate.url ? gate.answer(url) : undefined;
  const page = await openConfined(browser, answer, {
    viewport: { width, height: 1000 },
    deviceScaleFactor: 2,
  });
  await page.emulateMedia({ media: "print" });
  const settle = async (): Promise<number> => {
    await page.goto(gate.url, { waitUntil: "commit", timeout: 0 });
    await page.waitForSelector("html[data-print-ready]", { state: "attached", timeout: 0 });
    return page.evaluate(() => {
      for (const frame of document.querySelectorAll("iframe")) if (!frame.checkVisibility()) frame.remove();
      return document.querySelectorAll("iframe").length;
    });
  };
  const frames = await within(settleSeconds, settle());
  return within(
    frames > 0 ? printSeconds.withFrames : printSeconds.without,
    page.pdf({
      format,
      printBackground: true,
      outline: true,
      tagged: true,
      displayHeaderFooter: true,
      headerTemplate: "<span></span>",
      footerTemplate: footer,
    }),
  );
}

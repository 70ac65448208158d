import { accessSync, constants } from "node:fs";
import { createRequire } from "node:module";
import { delimiter, join } from "node:path";
import type { Browser, BrowserType } from "playwright";

/** Loaded on first use: it would double a server's start-up time and heap. */
const playwright = (): BrowserType => createRequire(import.meta.url)("playwright").chromium;

const names = [
  "chromium",
  "chromium-browser",
  "google-chrome",
  "google-chrome-stable",
  "chrome",
  "chrome.exe",
];

function isRunnable(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return true;
  } catch {
    return false;
  }
}

/** The setting if there is one; else the first on PATH; else the one in Playwright's cache. */
export function findChromium(setting: string | undefined): string | undefined {
  if (setting) return isRunnable(setting) ? setting : undefined;
  const onPath = (process.env.PATH ?? "")
    .split(delimiter)
    .flatMap((folder) => names.map((name) => join(folder, name)));
  const installed = "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome";
  return onPath.find(isRunnable) ?? [playwright().executablePath(), installed].find(isRunnable);
}

export function launchChromium(executablePath: string, args: string[] = []): Promise<Browser> {
  return playwright().launch({
    executablePath,
    // Chromium refuses to start its own sandbox as root.
    chromiumSandbox: process.getuid?.() !== 0,
    // Playwright's headless shell would otherwise run packs in the page's own process, where one could hang it.
    args: ["--site-per-process", "--disable-quic", ...args],
    handleSIGINT: false,
    handleSIGTERM: false,
  });
}

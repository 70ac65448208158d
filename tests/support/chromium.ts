import { spawnSync } from "node:child_process";
import { findChromium, launchChromium } from "../../server/platform/chromium.ts";

const asRoot = process.getuid?.() === 0 ? "" : "sudo -n ";
const installers = [
  "npx playwright install chromium",
  `${asRoot}apt-get update && ${asRoot}apt-get install -y chromium`,
  `${asRoot}dnf install -y chromium`,
  `${asRoot}apk add chromium`,
];

/** Finds Chromium or installs it. Without one the run fails: browser tests are never skipped. */
export async function setup(project) {
  const setting = process.env.CUEBOOK_CHROMIUM;
  for (const command of setting ? [] : installers) {
    if (findChromium(undefined)) break;
    console.log(`Chromium was not found. Trying: ${command}`);
    spawnSync(command, {
      shell: true,
      stdio: "inherit",
      timeout: 600_000,
      env: { ...process.env, DEBIAN_FRONTEND: "noninteractive" },
    });
  }
  const path = findChromium(setting);
  if (!path)
    throw new Error("The browser tests need Chromium. Install it, or set CUEBOOK_CHROMIUM to its path.");
  project.provide("chromium", path);
  project.provide("chromiumArgs", [await withoutAddressBar(path)]);
}

/**
 * Chromium draws the menus of each window's address bar as two web pages, which cost more than a test's own page.
 * A second `--disable-features` replaces Playwright's, so this one repeats that list.
 */
async function withoutAddressBar(path) {
  const browser = await launchChromium(path);
  const { commandLine } = await (await browser.newBrowserCDPSession()).send("SystemInfo.getInfo");
  await browser.close();
  return `${/--disable-features=\S+/.exec(commandLine)[0]},WebUIOmniboxPopup,WebUIOmniboxAimPopup`;
}

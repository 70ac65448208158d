/** What `cuebook doctor` tries. Each does the real thing, and changes nothing. */

import type { Settings } from "../../schemas/settings.ts";
import { publicUrl } from "../base/settings.ts";
import { createProvider, describeFailure } from "../core/accounts/sign-on/provider.ts";
import { findChromium, launchChromium } from "../platform/chromium.ts";
import { timeId } from "../platform/database/ids.ts";
import { lettersWithoutFont } from "../platform/fonts.ts";
import { openSmtp, sendLetter, sendsMail } from "../platform/mail/smtp.ts";
import { openRegistry } from "../platform/registry.ts";

type Finding = [verdict: "ok" | "off" | "warning" | "FAILED", words: string];

const reasonOf = (error: unknown): string => {
  const { message, cause } = error as Error & { cause?: { code?: string } };
  return cause?.code ?? message.split("\n")[0]?.slice(0, 200) ?? "";
};

async function checkChromium({ CUEBOOK_CHROMIUM }: Settings): Promise<Finding> {
  const path = findChromium(CUEBOOK_CHROMIUM);
  if (!path)
    return [
      "FAILED",
      `${CUEBOOK_CHROMIUM ? "CUEBOOK_CHROMIUM is not a program" : "there is none"}, so there are no PDFs. Run "apt install chromium", or set CUEBOOK_CHROMIUM to its path.`,
    ];
  try {
    const browser = await launchChromium(path);
    await browser
      .newPage()
      .then((page) => page.pdf())
      .finally(() => browser.close());
    return ["ok", `${path} ${browser.version()} printed a page.`];
  } catch (error) {
    const cure = /sandbox/i.test(String(error).replace(/<launching>.*/g, ""))
      ? 'Its sandbox needs unprivileged user namespaces, or "apt install chromium-sandbox".'
      : "Install it again.";
    return ["FAILED", `${path} did not print (${reasonOf(error)}). ${cure}`];
  }
}

/** By the Debian package that draws them. */
const samples = {
  "fonts-noto-core": { Greek: "λ", Cyrillic: "ж", Arabic: "ض", Hebrew: "א", Devanagari: "क", Thai: "ก" },
  "fonts-noto-cjk": { Chinese: "语", Japanese: "あ", Korean: "한" },
  "fonts-noto-color-emoji": { emoji: "🦉" },
};

async function checkFonts(): Promise<Finding> {
  const [scripts, packages] = [[] as string[], new Set<string>()];
  for (const [name, letters] of Object.entries(samples))
    for (const [script, letter] of Object.entries(letters))
      if ((await lettersWithoutFont(letter)).length > 0) {
        scripts.push(script);
        packages.add(name);
      }
  return scripts.length > 0
    ? [
        "warning",
        `PDFs would show boxes for ${scripts.join(", ")}. Run "apt install ${[...packages].join(" ")}".`,
      ]
    : ["ok", "the common scripts and emoji can be printed."];
}

async function checkRegistry({ CUEBOOK_NPM_REGISTRY }: Settings): Promise<Finding> {
  if (CUEBOOK_NPM_REGISTRY === "off") return ["off", "packs must bring their own libraries."];
  try {
    if (await (await openRegistry(CUEBOOK_NPM_REGISTRY)).describe("d3", AbortSignal.timeout(20_000)))
      return ["ok", "it lists d3."];
    return ["FAILED", "it has no d3, so it is no mirror of npm. Check CUEBOOK_NPM_REGISTRY."];
  } catch (error) {
    return [
      "FAILED",
      `${/the registry[^.]*/.exec(String(error))?.[0] ?? reasonOf(error)}. Check CUEBOOK_NPM_REGISTRY, and npm's proxy settings.`,
    ];
  }
}

async function checkMail(settings: Settings, to?: string): Promise<Finding> {
  if (!sendsMail(settings))
    return [
      to ? "FAILED" : "off",
      "admins pass links on themselves. Set CUEBOOK_SMTP_URL and CUEBOOK_MAIL_FROM to send them.",
    ];
  try {
    await (await openSmtp(settings)).verify();
    if (!to) return ["ok", "the mail server lets Cuebook in. Add --mail-to ADDRESS to try delivery."];
    const words = `Mail from ${publicUrl(settings)} arrives.`;
    await sendLetter(
      settings,
      "Cuebook",
      to,
      { subject: "A test of Cuebook's mail", text: words, html: words },
      timeId(),
    );
    return ["ok", `the mail server took a message for ${to}. See that it arrives.`];
  } catch (error) {
    return ["FAILED", `${reasonOf(error)}. Check CUEBOOK_SMTP_URL and CUEBOOK_MAIL_FROM.`];
  }
}

async function checkAddress(settings: Settings): Promise<Finding> {
  const home = publicUrl(settings);
  // A site names its own public address in robots.txt. The packs' origin may forward nothing but their files.
  const probes = [
    [home, "/robots.txt", ` ${home}/sitemap.xml`],
    [settings.CUEBOOK_PACK_URL, "/packs/none/0.0.0/index.html", "no such pack version"],
  ] as const;
  for (const [url, path, expected] of probes) {
    if (!url) continue;
    try {
      const response = await fetch(url + path, { redirect: "manual", signal: AbortSignal.timeout(10_000) });
      if (!(await response.text()).includes(expected))
        return [
          "FAILED",
          `${url} answers ${response.status}, but not as the Cuebook at ${home}. Check the proxy, and restart the site after changing CUEBOOK_URL.`,
        ];
    } catch (error) {
      return [
        "FAILED",
        `${url} does not work (${reasonOf(error)}). Check that the site runs, and its DNS record, proxy and certificate.`,
      ];
    }
  }
  if (!settings.CUEBOOK_URL)
    return ["warning", `links in mail, feeds and exports will lead to ${home}. Set CUEBOOK_URL.`];
  if (!home.startsWith("https:"))
    return ["warning", `${home} answers, but passwords travel to it unencrypted. Put it behind HTTPS.`];
  if (settings.CUEBOOK_PROXIES === 0)
    return ["warning", "behind its proxy, all readers count as one in rate limits. Set CUEBOOK_PROXIES=1."];
  return ["ok", `${home} answers.`];
}

async function checkSignOn(settings: Settings): Promise<Finding> {
  const { CUEBOOK_OIDC_ISSUER: issuer } = settings;
  if (!issuer) return ["off", "people sign in with passwords."];
  try {
    await createProvider(settings).start();
    return ["ok", `${issuer} answers. Sign on once to try the client's ID and secret.`];
  } catch (error) {
    return [
      "FAILED",
      `${issuer} is no OpenID provider that answers (${describeFailure(error)}). Check CUEBOOK_OIDC_ISSUER.`,
    ];
  }
}

export const checks: Record<string, (settings: Settings, mailTo?: string) => Promise<Finding>> = {
  Chromium: checkChromium,
  Fonts: checkFonts,
  Registry: checkRegistry,
  Mail: checkMail,
  Address: checkAddress,
  "Sign-on": checkSignOn,
};

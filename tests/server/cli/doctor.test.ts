// @module-tag slow
import { expect, onTestFinished, test } from "vitest";
import { createDesk } from "../../support/cli.ts";
import { startMailServer } from "../../support/mail.ts";
import { startRegistry } from "../../support/registry.ts";
import { startSite } from "../../support/site.ts";

test("doctor tries each thing that a site needs, and names the cure for each that fails", async () => {
  const [site, mail, registry] = [await startSite(), await startMailServer(), await startRegistry()];
  for (const { stop } of [site, mail, registry]) onTestFinished(stop);
  const env = {
    ...mail.env,
    CUEBOOK_NPM_REGISTRY: registry.url,
    CUEBOOK_URL: site.url,
    CUEBOOK_PACK_URL: site.url,
  };

  const fonts = createDesk();
  fonts.write({ "none.conf": "<fontconfig></fontconfig>" });
  const ill = await createDesk(undefined, {
    ...env,
    CUEBOOK_CHROMIUM: "/absent",
    CUEBOOK_OIDC_ISSUER: site.url,
    CUEBOOK_OIDC_CLIENT_ID: "cuebook",
    CUEBOOK_OIDC_CLIENT_SECRET: "mistyped",
    FONTCONFIG_FILE: fonts.path("none.conf"),
    CUEBOOK_SMTP_URL: env.CUEBOOK_SMTP_URL.replace("p%40ss", "mistyped"),
    CUEBOOK_URL: site.url.replace("127.0.0.1", "localhost"),
  }).run("doctor");
  expect(ill).toMatchObject({ code: 1, err: "5 checks failed.\n" });
  expect(ill.out).toMatch(
    /^FAILED +Chromium.*CUEBOOK_CHROMIUM.*\nwarning Fonts.*fonts-noto-cjk.*\nFAILED +Registry.*\nFAILED +Mail.*535.*\nFAILED +Address.*CUEBOOK_URL.*\nFAILED +Sign-on.*404.*CUEBOOK_OIDC_ISSUER/,
  );
  expect(ill.out).not.toContain("mistyped");

  registry.publish("d3", "1.0.0", { "index.js": "" });
  const { out } = await createDesk(undefined, env).ok("doctor --mail-to me@example.com");
  expect(out).toMatch(
    /^ok +Chromium.*\n.*\nok +Registry.*\nok +Mail.*\nwarning Address.*HTTPS.*\noff +Sign-on/,
  );
  expect((await mail.take("me@example.com")).text).toContain(site.url);
});

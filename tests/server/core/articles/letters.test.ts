import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { readArticles } from "../../../../server/cli/local-article.ts";
import { useSite } from "../../../support/site.ts";

const site = useSite();

test("an author is told of letters that no font on the server can print", { tags: ["slow"] }, async () => {
  // These ideographs are in none of the usual font packages.
  const { warnings } = await site.publish(
    "rare",
    "Plain — “text”.\n\nA letter \u{30edd} and again \u{30ede}.",
  );
  expect(warnings).toMatchObject([
    { code: "missing-font", line: 3, column: 10, message: expect.stringContaining("fonts-noto-cjk") },
  ]);
});

test("an article's file in a code page is read, with a warning", async () => {
  const folder = mkdtempSync(join(tmpdir(), "cuebook-test-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  writeFileSync(join(folder, "cafe.mdx"), "Un café", "latin1");
  const { value } = await readArticles([join(folder, "cafe.mdx")], {}).next();
  expect(value).toMatchObject({
    source: "Un café",
    diagnostics: [{ code: "not-utf-8" }],
  });
});

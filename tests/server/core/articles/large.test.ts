import { expect, test } from "vitest";
import { addMedia } from "../../../support/exports.ts";
import { useSite } from "../../../support/site.ts";

const site = useSite();

test("an article whose tree is stored compressed is read, searched and exported with its upload", async () => {
  const src = await addMedia(site, "a,b\n1,2");
  await site.publish("large", `${"Some *words* and $x^2$ 😀.\n\n".repeat(300)}[Quinces](${src})`);
  const { tree } = await site.site.db.selectFrom("live_trees").select("tree").executeTakeFirst();
  expect(tree.length).toBeLessThan(20_000);
  expect(await site.html("/articles/large")).toContain(`href="${src}"`);
  expect((await site.api("GET", "/api/search?q=quinces")).body.hits).toHaveLength(1);
  expect(await site.html("/articles/large/export.html")).toContain(btoa("a,b\n1,2"));
});

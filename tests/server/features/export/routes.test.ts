import { beforeAll, expect, test } from "vitest";
import { createQueue } from "../../../../server/platform/queue.ts";
import { useSite } from "../../../support/site.ts";

const site = useSite({ CUEBOOK_CHROMIUM: "/no/such/chromium" });
beforeAll(() => site.publish("plain", '# Plain\n\n<Visual id="absent" />'));

test.each([
  ["export.pdf", 503, "npx playwright install"],
  ["export.pdf?paper=a3", 400, "paper=letter"],
  ["export.html?revision=last", 400, "must be a number"],
  ["export.html?revision=9", 404, "no revision 9"],
])("without Chromium, %s is refused with %i and a cure", async (file, status, cure) => {
  const { body, ...response } = await site.api("GET", `/articles/plain/${file}`);
  expect([response.status, body.error.message]).toEqual([status, expect.stringContaining(cure)]);
});

test.each(["html", "zip"])(
  "export.%s is an attachment, needs no Chromium, and changes only with the article",
  async (form) => {
    const path = `/articles/plain/export.${form}`;
    const { status, headers } = await site.get(path);
    expect([status, headers.get("Content-Disposition")]).toEqual([
      200,
      `attachment; filename="plain.${form}"`,
    ]);
    const again = async () =>
      (await site.get(path, { headers: { "If-None-Match": headers.get("ETag") } })).status;
    expect(await again()).toBe(304);
    await site.publish("plain", `# Plain as ${form}`);
    expect(await again()).toBe(200);
  },
);

test("what was cached while public is refused once the article is for members", async () => {
  await site.publish("closing", "# Closing\n\n<Button>Go</Button>");
  const statuses = () =>
    Promise.all(
      ["/articles/closing/export.html", "/embed/closing/ww_0"].map(
        async (path) => (await site.get(path)).status,
      ),
    );
  expect(await statuses()).toEqual([200, 200]);
  await site.api("PATCH", "/api/articles/closing", { access: "members" });
  expect(await statuses()).toEqual([401, 401]);
  expect((await site.api("GET", "/articles/closing/export.html")).headers.get("Cache-Control")).toContain(
    "private",
  );
});

test("only authors export a revision by its number", async () => {
  await site.publish("unseen", "Unpublished words.", { status: "draft" });
  const path = "/articles/unseen/export.html?revision=1";
  const reader = await site.addUser("reader", "reader");
  expect([(await site.get(path)).status, (await reader.api("GET", path)).status]).toEqual([401, 403]);
  expect((await site.api("GET", path)).body).toContain("Unpublished words.");
});

test("a full queue turns work away, and takes it again once there is room", async () => {
  const enqueue = createQueue(1);
  let finish;
  const blocked = new Promise((resolve) => (finish = resolve));
  const admitted = [enqueue(() => blocked), enqueue(() => Promise.reject(new Error("failed")))];
  await expect(enqueue(async () => 3)).rejects.toMatchObject({ status: 503, retryAfterSeconds: 30 });
  finish();
  await Promise.allSettled(admitted);
  expect(await Promise.all([enqueue(async () => 4), enqueue(async () => 5)])).toEqual([4, 5]);
});

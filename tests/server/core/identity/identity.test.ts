import fc from "fast-check";
import { parseHTML } from "linkedom";
import { expect, test } from "vitest";
import { accentsFor } from "../../../../server/formats/page/accent.ts";
import { picture } from "../../../support/packs.ts";
import { useSite } from "../../../support/site.ts";

const site = useSite();

test("the identity reaches every kind of page at once, as text", async () => {
  await site.publish("tides", "---\ntitle: Tides\n---\n\n<Button>Go</Button>");
  const pages = [
    "/",
    "/articles/tides",
    "/articles/tides?print=true",
    "/articles/tides/export.html",
    "/search",
  ];
  const others = ["/feed.xml", "/embed/tides/ww_0", "/admin"];
  for (const path of [...pages, ...others]) await site.html(path);
  const name = '</title></style><script>"&';
  const logo = (await site.api("POST", "/api/media", Buffer.from(picture))).body.url;
  const change = {
    name,
    description: name,
    footer: name,
    logo,
    accent: "#ff0",
    typeface: "plex",
    navigation: [{ label: name, url: '/a"b' }],
  };
  expect((await site.api("PATCH", "/api/site", change)).body).toMatchObject(change);

  for (const path of pages) {
    const { document } = parseHTML(await site.html(path));
    const [brand, footer] = [".cb-brand", ".cb-site-footer"].map((part) => document.querySelector(part));
    expect([brand.textContent, footer.textContent], path).toEqual([name, name]);
    expect(brand.querySelector("img").getAttribute("src")).toMatch(
      path.endsWith(".html") ? /^data:image\/svg/ : logo,
    );
    expect(document.head.innerHTML).toContain(`--accent:light-dark(${accentsFor("#ff0").light},#ffff00)`);
    expect(document.head.innerHTML).toMatch(/plex-|IBM Plex Sans/);
  }
  for (const path of others) expect(await site.html(path), path).toMatch(/&(?:lt|#60);\/title/);
  const { document } = parseHTML(await site.html("/articles/tides"));
  const meta = (key) => document.querySelector(`[property="og:${key}"]`).getAttribute("content");
  expect([
    meta("site_name"),
    meta("image"),
    document.querySelector(".cb-bar nav a").getAttribute("href"),
  ]).toEqual([name, site.url + logo, '/a"b']);
  expect((await site.api("DELETE", `/api${logo}?force=true`)).status).toBe(409);
});

test.each([
  [{ accent: "red;}body{display:none" }, "must be a colour"],
  [{ navigation: [{ label: "A", url: "javascript:alert(1)" }] }, "must be a path"],
  [{ name: "A\r\nBcc: a@example.com" }, "one line"],
  [{ logo: `/media/${"0".repeat(64)}.png` }, "Upload one first"],
  [{ domains: ["example.edu"] }, "needs mail"],
  [{ featured: "absent" }, "no article"],
  [{ colour: "#fff" }, "colour"],
])("%j is refused, and changes nothing", async (change, words) => {
  const before = (await site.api("GET", "/api/site")).body;
  const { status, body } = await site.api("PATCH", "/api/site", { description: "New", ...change });
  expect([status, body.error.message]).toEqual([422, expect.stringContaining(words)]);
  expect((await site.api("GET", "/api/site")).body).toEqual(before);
});

test("any accent can be read on both themes' pages", () => {
  const light = (hex) =>
    [0.2126, 0.7152, 0.0722].reduce((sum, weight, at) => {
      const part = Number.parseInt(hex.slice(1 + 2 * at, 3 + 2 * at), 16) / 255;
      return sum + weight * (part <= 0.04045 ? part / 12.92 : ((part + 0.055) / 1.055) ** 2.4);
    }, 0.05);
  fc.assert(
    fc.property(fc.stringMatching(/^#[0-9a-f]{6}$/), (accent) => {
      const chosen = accentsFor(accent);
      expect(
        Math.min(light("#f4f2ed") / light(chosen.light), light(chosen.dark) / light("#1e232a")),
      ).toBeGreaterThan(4.5);
    }),
    { seed: 1 },
  );
});

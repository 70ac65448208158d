import { parseHTML } from "linkedom";
import { expect, test } from "vitest";
import { explanations } from "../../../server/features/manual/find.ts";
import { readManual } from "../../../server/features/manual/pages.ts";
import { useSite } from "../../support/site.ts";

const site = useSite();
const documents = new Map();
async function read(path) {
  if (!documents.has(path)) {
    const response = await site.get(path);
    documents.set(path, response.ok ? parseHTML(await response.text()).document : undefined);
  }
  return documents.get(path);
}
const linksIn = (document, within) =>
  [...document.querySelectorAll(`${within} :is(a[href], img)`)].map(
    (one) => one.getAttribute("href") ?? one.getAttribute("src"),
  );

test("every page compiles cleanly and is in the contents, and every link and diagnostic leads somewhere", {
  tags: ["slow"],
}, async () => {
  const pages = await readManual();
  const links = explanations.map(([, path]) => `/manual/${path}`);
  const faults = [];
  for (const [path, source] of pages) {
    const { diagnostics } = (await site.api("POST", "/api/articles/manual/preview", { source })).body;
    faults.push(...diagnostics.map(({ line, message }) => `${path}:${line} ${message}`));
    links.push(...linksIn(await read(path), ".cb-prose").map((link) => link.replace(/^#/, `${path}#`)));
  }
  for (const link of new Set(links.filter((one) => !/^(?:https?|data):/.test(one)))) {
    const [path, anchor] = decodeURI(link).split("#");
    const document = path.startsWith("/") && (await read(path));
    if (!document || (anchor && !document.getElementById(anchor))) faults.push(link);
  }
  expect(faults).toEqual([]);
  expect(["/manual", ...linksIn(await read("/manual"), ".cb-prose")]).toEqual(
    expect.arrayContaining([...pages.keys()]),
  );
});

test("an example runs, a search finds its section, and a diagnostic has a page", async () => {
  expect((await read("/manual/authors/state")).querySelector("input[type=range]")).toBeTruthy();
  expect(linksIn(await read("/manual/search?q=widget+ids"), ".cb-list")[0]).toBe(
    "/manual/authors/writing#widget-ids",
  );
  expect((await site.get("/manual/diagnostics/unknown-citation")).headers.get("Location")).toBe(
    "/manual/authors/citing",
  );
  expect(await site.html("/manual/authors/state")).toContain("next=%2Fmanual%2Fauthors%2Fstate");
  expect((await site.get("/manual/pictures/..%2f..%2fpackage.json")).status).toBe(404);
});

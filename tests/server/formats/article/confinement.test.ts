// @module-tag slow
import fc from "fast-check";
import { expect, test } from "vitest";
import { attributeOf, parsePage } from "../../../../server/formats/pack/references.ts";
import { compile } from "../../../support/articles.ts";
import { scraps } from "../../../support/scraps.ts";
import { useSite } from "../../../support/site.ts";

const site = useSite();

/** Whatever in an article's page, parsed as a browser parses it, could run script or lie over the site. */
function dangersIn(page) {
  return parsePage(page).elements.flatMap((element) => {
    const tag = /^(?:script|style|iframe|object|embed|form|base|meta|animate|set|use|foreignObject)$/;
    const attributes = element.attrs.filter(
      ({ name, value }) =>
        /^(?:on|srcdoc|formaction|popover)/.test(name) ||
        (/href|^src$|poster/.test(name) && /^(?:javascript|vbscript):/i.test(value.replace(/[\0- ]/g, ""))) ||
        (name === "rel" && value === "stylesheet") ||
        (name === "href" && /^data:/i.test(value)) ||
        (name === "style" && /fixed|z-index|url\(|transform:/.test(value)),
    );
    return [
      ...(tag.test(element.tagName) ? [`${element.tagName} ${attributeOf(element, "src")}`] : []),
      ...attributes.map(({ name, value }) => `${name}=${value}`),
    ];
  });
}

async function dangersAddedBy(source) {
  await site.publish("plain", "$a$\n\n```\na\n```");
  const own = dangersIn(await site.html("/articles/plain"));
  await site.publish("tried", `$a$\n\n${source}`);
  const response = await site.get("/articles/tried");
  expect(response.status).toBe(200);
  return dangersIn(await response.text()).filter(
    (danger) => !own.splice(own.indexOf(danger) >>> 0, 1).length,
  );
}

test.each([
  "<script>alert(1)</script><SCRIPT src=a.js></SCRIPT><sCript>alert(1)</sCript>",
  '<img src=a onerror="alert(1)"> <b onClick={() => alert(1)}>a</b>',
  "[a](javascript:alert(1)) <javascript:alert(1)> [b](data:text/html,a)",
  '<a href=" jav&#9;ascript:alert(1)">a</a> <a href={"java" + "script:1"}>b</a>',
  '<iframe src="javascript:alert(1)" srcdoc="<script>1</script>"></iframe><object data="a"></object>',
  '<svg><a xlink:href="javascript:1"><set attributeName="href" to="javascript:1"/></a><use href="#a"/></svg>',
  "<math><mtext><table><mglyph><style><img src=a onerror=alert(1)></style></table></mtext></math>",
  "<pre><script>alert(1)</script><img src=a onerror=alert(1)><form><base href=a></pre>",
  '<pre><cb-component data-use="Code">a</cb-component><plaintext></pre>',
  '<div dangerouslySetInnerHTML={{ __html: "<script>1</script>" }} />',
  '<div style="position:fixed;z-index:9;transform:scale(9);background:url(a)">a</div>',
  '<div style={{ position: "fixed", color: "red;position:fixed" }}>a</div>',
  '<div style="p\\6fsition:fixed;color:red/**/;background:u\\72l(a)">a</div>',
  "<style>body { display: none }</style>",
  "$\\href{javascript:alert(1)}{a}$ $\\htmlStyle{position:fixed}{a}$ $\\text{<script>1</script>}$",
  '```js"><script>\n</code><script>alert(1)</script>\n```',
  '<Maths html="<script>1</script>" /> <Code html="<script>1</script>" />',
])("%j adds nothing that runs or covers", async (source) => {
  expect(await dangersAddedBy(source)).toEqual([]);
});

test("the site's own IDs and classes cannot be taken", async () => {
  const { html } = await compile(
    '<div id="ww_0" class="cb-bar katex a" data-state="b" style="margin:-9px">c</div>',
  );
  expect(html).toBe('<div className="a">c</div>');
});

test.each([
  "process.exit()",
  "(() => 1)()",
  '"".constructor',
  'import("node:fs")',
  "globalThis.a = 1",
  "{ __proto__: {} }",
  "{ get a() { return 1 } }",
  "{ toString: 1 } + 1",
  "1), (2",
])("the expression %s is an error", async (code) => {
  expect((await compile(`<Visual id="a" props={{ a: ${code} }} />`)).codes).toEqual(["bad-expression"]);
});

test("any text saves, and what publishes renders with nothing that runs or covers", async () => {
  await site.publish("all", '$a$ <Visual id="a" />\n\n```\na\n```');
  const own = new Set(dangersIn(await site.html("/articles/all")));
  await fc.assert(
    fc.asyncProperty(scraps, async (source) => {
      const { status } = await site.save("generated", source);
      if (status === 422)
        return void expect((await site.save("generated", source, { status: "draft" })).status).toBeLessThan(
          300,
        );
      const page = await site.get("/articles/generated");
      expect([status < 300, page.status]).toEqual([true, 200]);
      expect(dangersIn(await page.text()).filter((danger) => !own.has(danger))).toEqual([]);
    }),
    { seed: 4, numRuns: Number(process.env.FUZZ_RUNS ?? 50) },
  );
});

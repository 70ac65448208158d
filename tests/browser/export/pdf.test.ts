import { beforeAll, describe, expect, inject, test } from "vitest";
import { addMedia, download } from "../../support/exports.ts";
import { listenForPackets, useListener } from "../../support/listeners.ts";
import { recorder } from "../../support/packs.ts";
import { countPixels, readPdf, requirePoppler } from "../../support/pdf.ts";
import { useSite } from "../../support/site.ts";

const site = useSite({ CUEBOOK_CHROMIUM: inject("chromium") });
const outside = useListener();
beforeAll(requirePoppler);

const drawing = (words) =>
  `<svg xmlns="http://www.w3.org/2000/svg" width="600" height="330"><rect width="600" height="330" fill="#cde"/><text x="20" y="40">${words}</text></svg>`;
const pdfOf = async (slug, query = "") =>
  readPdf(await download(site, `/articles/${slug}/export.pdf${query}`));

describe("an article's PDF", () => {
  let pdf;
  const figures = [1, 2, 3, 4, 5];
  beforeAll(async () => {
    await site.addPack({ name: "still" }, { "snapshot.svg": drawing("Drawn in the file") });
    const answer = JSON.stringify(`data:image/svg+xml,${encodeURIComponent(drawing("Drawn on request"))}`);
    await site.addPack(
      { name: "answering" },
      {
        "index.html": recorder(`parent.postMessage({ type: "ready" }, "*");
          onmessage = ({ data }) => data.type === "print" && parent.postMessage({ type: "snapshot", dataUrl: ${answer} }, "*");`),
      },
    );
    const own = await addMedia(site, drawing("Drawn by the author"));
    await site.publish(
      "paper",
      `---\ntitle: On paper\nstate: { speed: 7, pan: "wide", lid: true }\n---\n\n## First part\n\nThe speed is {speed}.

<Radio bind="pan" label="Pan" options={["narrow", "wide"]} /> <Toggle bind="lid" label="Lid" />

${figures.map((number) => `<Visual id="still" caption="Caption ${number}." />`).join("\n\n")}

<Cue target="still" when="click" name="go">Press me</Cue>

## Second part

<Visual id="answering" />

<Visual id="still" print="${own}" />

![A far picture](https://pictures.invalid/far.png "From elsewhere")

<Details summary="More">Folded words.</Details>

<PrintOnly>Paper words.</PrintOnly> <ScreenOnly>Screen words.</ScreenOnly>`,
    );
    pdf = await pdfOf("paper");
  });

  test("has numbered A4 pages, and bookmarks", () => {
    expect([pdf.paper, pdf.pageCount]).toEqual(["A4", 5]);
    for (const [index, page] of pdf.pages.entries()) expect(page).toMatch(new RegExp(`${index + 1} ?/ ?5$`));
    expect(pdf.bookmarks).toEqual(["On paper", "First part", "Second part"]);
  });

  test("has the text, open sections and what is only for print, but no controls or chrome", () => {
    for (const words of ["The speed is 7.", "Pan wide", "Lid ✓", "Folded words.", "Paper words."])
      expect(pdf.text).toContain(words);
    expect(pdf.text).not.toMatch(/narrow|Screen words|Press me|Copy link|Print view|Reset|Download/);
  });

  test("keeps each figure on one page with its number, caption and link", () => {
    const whole = pdf.pages.flatMap(
      (page) => page.match(/Drawn in the file Figure \d\. Caption \d\. Live version: \S+/g) ?? [],
    );
    const address = `${site.url}/articles/paper`;
    expect(whole).toEqual(
      figures.map(
        (n) => `Drawn in the file Figure ${n}. Caption ${n}. Live version: ${address.slice(7)}#ww_${n + 1}`,
      ),
    );
    expect(pdf.links).toContain(`${address}#ww_4`);
  });

  test("prints a pack's answer and the author's image as vectors, and names a picture it cannot reach", () => {
    expect(pdf.text).toMatch(
      /Drawn on request Figure 6.*Drawn by the author Figure 7.*A far picture.*Figure 8/,
    );
    expect(pdf.bitmaps).toBe(0);
  });
});

test("a PDF is made again only for another paper, revision or pack version", async () => {
  await site.addPack({ name: "moving" }, { "snapshot.svg": drawing("Version one") });
  await site.publish("cached", '<Visual id="moving" />');
  const tag = async () =>
    (await site.get("/articles/cached/export.pdf", { method: "HEAD" })).headers.get("ETag");
  const [first, twin] = await Promise.all([tag(), tag()]);
  await site.addPack({ name: "unrelated" });
  await site.publish("cached", "Draft words.", { status: "draft" });
  expect([twin, await tag()]).toEqual([first, first]);

  await site.addPack({ name: "moving", version: "1.1.0" }, { "snapshot.svg": drawing("Version two") });
  expect(await pdfOf("cached", "?paper=Letter")).toMatchObject({
    paper: "letter",
    text: expect.stringContaining("Version two"),
  });
  const asAuthor = { headers: { Cookie: (await site.addUser("author", "author")).cookie } };
  expect(readPdf(await download(site, "/articles/cached/export.pdf?revision=2", asAuthor)).text).toContain(
    "Draft words.",
  );
});

test.each([
  ["a background on its body", '<body style="background:#f00"><p style="height:200px">'],
  [
    "a foot below the page's",
    '<div style="height:1500px"></div><div style="height:300px;background:#f00"></div>',
  ],
  [
    "a side beyond the column",
    '<div style="margin-left:800px;width:200px;height:200px;background:#f00"></div>',
  ],
  [
    "a canvas that a resize would clear",
    '<body style="margin:0;overflow:hidden"><canvas id="c" style="display:block"></canvas><script>onresize = () => Object.assign(c, { width: innerWidth, height: innerHeight }); onresize(); Object.assign(c.getContext("2d"), { fillStyle: "#f00" }).fillRect(0, 0, 300, 150)</script>',
  ],
])("a frame prints %s", async (what, html) => {
  const name = what.replace(/\W+/g, "-");
  await site.addPack({ name }, { "index.html": `<!doctype html>${html}` });
  await site.publish(name, `<Visual id="${name}" print="live" height="auto" />`);
  expect(countPixels(await download(site, `/articles/${name}/export.pdf`), [255, 0, 0])).toBeGreaterThan(
    1000,
  );
});

test("what shows only while it is in view prints on a later page too", async () => {
  await site.addPack(
    { name: "shy" },
    {
      "index.html": `<p id="p">Unseen</p><script>new IntersectionObserver((all) => (p.textContent = all.at(-1).isIntersecting ? "In view" : "Unseen")).observe(p)</script>`,
    },
  );
  await site.publish("shy", '<Visual id="shy" print="live" height={600} />\n\n'.repeat(4));
  expect((await pdfOf("shy")).text.match(/In view|Unseen/g)).toEqual(Array(4).fill("In view"));
});

test("a pack that hangs is printed as its snapshot, and its neighbour still runs", async () => {
  await site.addPack(
    { name: "stuck" },
    { "index.html": "<script>for (;;);</script>", "snapshot.svg": drawing("Still here") },
  );
  await site.addPack({ name: "lively" }, { "index.html": `${recorder()}Running frame` });
  await site.publish("stuck", '<Visual id="stuck" />\n\n<Visual id="lively" print="live" height={80} />');
  expect((await pdfOf("stuck")).text).toMatch(/Still here Figure 1.*Running frame Figure 2/);
});

test("the printing browser reaches only this article's files, even where a pack was granted more", async () => {
  const udp = await listenForPackets();
  const [mine, theirs] = [await addMedia(site, "mine"), await addMedia(site, "theirs")];
  const tries = { own: "data.txt", mine, theirs, outside: outside.url };
  await site.addPack(
    { name: "curious", permissions: { network: [outside.url] } },
    {
      "data.txt": "x",
      "index.html": recorder(`
        const socket = new WebSocket("${outside.url.replace("http", "ws")}");
        Promise.all(Object.entries(${JSON.stringify(tries)}).map(([name, url]) =>
          fetch(url).then(() => name + " reached", () => name + " refused"))).then((results) => {
          document.body.append(results.join(", "));
          parent.postMessage({ type: "ready" }, "*");
        });`),
    },
  );
  const granted = await site.api("PUT", "/api/packs/curious/versions/1.0.0/grants", {
    network: [outside.url],
    features: [],
  });
  expect(granted.status).toBeLessThan(300);
  await site.publish("curious", `<Visual id="curious" print="live" props={{ file: "${mine}" }} />`);
  expect((await pdfOf("curious")).text).toContain(
    "own reached, mine reached, theirs refused, outside refused",
  );
  // Only a page with no prelude has WebRTC, and only HTML pages get one.
  const call = `parent.postMessage({ type: "cuebook:hello" }, "*");
    const peer = new RTCPeerConnection({ iceServers: [{ urls: "stun:127.0.0.1:${udp.port}" }] });
    peer.createDataChannel("a");
    peer.setLocalDescription().then(() => {
      document.body.append("It has called");
      parent.postMessage({ type: "ready" }, "*");
    });
    onmessage = ({ data }) => data.type === "cuebook:settle" && parent.postMessage({ type: "cuebook:settled" }, "*");`;
  await site.addPack(
    { name: "caller" },
    {
      "index.html": '<script>location.replace("bare.xhtml")</script>',
      "bare.xhtml": `<html xmlns="http://www.w3.org/1999/xhtml"><body><script><![CDATA[${call}]]></script></body></html>`,
    },
  );
  await site.publish("caller", '<Visual id="caller" print="live" />');
  expect((await pdfOf("caller")).text).toContain("It has called");
  expect([outside.requests, udp.packets]).toEqual([[], 0]);
});

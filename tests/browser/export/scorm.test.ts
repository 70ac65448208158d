import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import JSZip from "jszip";
import { beforeAll, expect, onTestFinished, test } from "vitest";
import { projectPath } from "../../../server/base/project.ts";
import { frameOf, gap, say, useBrowser } from "../../support/browser.ts";
import { download } from "../../support/exports.ts";
import { addProbe, learnerIn, quiz } from "../../support/quiz.ts";
import { token, useSite } from "../../support/site.ts";

const site = useSite();
const open = useBrowser();
beforeAll(async () => {
  await addProbe(site);
  await site.publish("course", `${quiz("graded")}${gap(2000)}`);
  await site.publish("reading", `Words.${gap(2000)}The end.`);
});

/** A learning platform on loopback: the package's files, with none of our headers, in a frame under `scorm-again`. */
async function startPlatform(slug, version, init = {}) {
  const zip = await JSZip.loadAsync(
    await download(site, `/articles/${slug}/export.scorm.zip?version=${version}`, init),
  );
  const [file, runtime, name] =
    version === "1.2" ? ["scorm12", "Scorm12API", "API"] : ["scorm2004", "Scorm2004API", "API_1484_11"];
  const player = `<!doctype html><script src="/runtime.js"></script><script>window.api = window.${name} = new ${runtime}({ logLevel: 5 })</script><iframe width="900" height="700"></iframe>`;
  const server = createServer(async ({ url }, response) => {
    if (url === "/") return response.setHeader("Content-Type", "text/html").end(player);
    const bytes =
      url === "/runtime.js"
        ? await readFile(projectPath(`node_modules/scorm-again/dist/${file}.min.js`))
        : await zip.file(url.slice(1))?.async("nodebuffer");
    response.writeHead(bytes ? 200 : 404).end(bytes);
  }).listen(0, "127.0.0.1");
  await once(server, "listening");
  onTestFinished(() => void server.close());
  const url = `http://127.0.0.1:${server.address().port}`;
  const refusals = [];

  /** Each launch is in a new browser, so all that comes back is what the platform kept. */
  async function launch(saved = undefined) {
    const page = await open(url, {
      before: (one) =>
        one.on("console", (line) => line.text().includes("refused") && refusals.push(line.text())),
    });
    await page.evaluate((cmi) => {
      if (cmi) api.loadFromJSON({ cmi });
      document.querySelector("iframe").src = "/index.html";
    }, saved);
    await page.frameLocator("iframe").locator("article").waitFor();
    const cmi = () => page.evaluate(() => JSON.parse(api.renderCMIToJSONString()).cmi);
    async function close() {
      await page.evaluate(
        () => Object.assign(document.querySelector("iframe"), { src: "about:blank" }) && undefined,
      );
      await page.waitForFunction(() => api.isTerminated());
      return cmi();
    }
    return { page, frame: page.frames()[1], cmi, close };
  }
  return { zip, url, launch, refusals };
}

test.each(["1.2", "2004"])("SCORM %s: answer, close, reopen, finish", async (version) => {
  const old = version === "1.2";
  const { zip, launch, refusals } = await startPlatform("course", version, {
    headers: { Authorization: `Bearer ${token}` },
  });
  const first = await launch();
  const listed = await first.page.evaluate(
    (xml) => {
      const manifest = new DOMParser().parseFromString(xml, "text/xml");
      return [...manifest.querySelectorAll("parsererror, file")].map((file) => file.getAttribute("href"));
    },
    await zip.file("imsmanifest.xml").async("string"),
  );
  expect([...listed, "imsmanifest.xml"].sort()).toEqual(Object.keys(zip.files).sort());

  const probe = await frameOf(first.frame);
  expect(
    await probe.evaluate(() =>
      Promise.resolve()
        .then(() => top.api)
        .catch(({ name }) => name),
    ),
  ).toBe("SecurityError");
  await probe.getByLabel("Altitude").fill("500");
  const before = learnerIn(first.frame);
  await before.choose(1, ["six"], "Tries left: 1.");
  await before.choose(2, ["two", "three"], /^Correct/);
  await before.type(3, ["9,8"], /^Correct/);
  await first.frame.evaluate(
    () =>
      new Promise((done) => {
        addEventListener("scroll", done);
        scrollTo(0, 1000);
      }),
  );
  const halfway = await first.close();
  expect(halfway).toMatchObject(
    old
      ? {
          core: {
            lesson_status: "incomplete",
            exit: "suspend",
            score: { raw: "37.5" },
            session_time: expect.stringMatching(/^00:\d\d:\d\d/),
          },
        }
      : {
          completion_status: "incomplete",
          success_status: "unknown",
          exit: "suspend",
          score: { scaled: "0.3750" },
          session_time: expect.stringMatching(/^PT/),
        },
  );

  const second = await launch(halfway);
  await expect
    .poll(async () => Math.abs((await second.frame.evaluate(() => scrollY)) - 1000))
    .toBeLessThan(5);
  const after = learnerIn(second.frame);
  await after.question(1).getByText("Tries left: 1.").waitFor();
  await second.frame.locator("#ww_0").scrollIntoViewIfNeeded();
  const restored = await frameOf(second.frame);
  await expect.poll(() => restored.getByLabel("Altitude").inputValue()).toBe("500");
  await after.choose(1, ["eight"], "secretwhy");
  await after.type(4, ["naïve, [wrong]"], "secretword");
  await after.type(5, ["secretmoon", "secretsun"], /^Correct/);
  await after.order(6, ["dawn", "noon", "dusk"], /^Correct/);
  await after.check(7, /^Correct/);
  await restored.getByLabel("Altitude").click();
  await say(restored, { type: "statement", verb: "scored", result: { success: true, score: { raw: 3 } } });
  await say(restored, { type: "state", state: randomBytes(old ? 4000 : 45_000).toString("base64") });
  await second.frame.getByText("too large for the learning platform").waitFor();

  const end = await second.close();
  expect(end).toMatchObject(
    old
      ? { core: { lesson_status: "passed", score: { raw: "87.5" } } }
      : { completion_status: "completed", success_status: "passed", score: { scaled: "0.8750" } },
  );
  const wrong = old ? "wrong" : "incorrect";
  const other = old ? "performance" : "other";
  expect(Object.values(end.interactions).map(({ id, type, result }) => `${id} ${type} ${result}`)).toEqual([
    ...[
      `ww_1 choice ${wrong}`,
      "ww_2 choice correct",
      "ww_3 numeric correct",
      "ww_1 choice correct",
      `ww_4 fill-in ${wrong}`,
    ],
    ...["ww_5 fill-in correct", "ww_6 sequencing correct", `ww_7 ${other} correct`, `ww_0 ${other} correct`],
  ]);
  expect(old ? end.interactions[1].student_response : end.interactions[2].learner_response).toMatch(
    old ? /^(a,b|b,a)$/ : /^9\.8$/,
  );
  expect(end.suspend_data.length).toBeLessThanOrEqual(old ? 4096 : 64_000);
  await (await launch(end)).frame.getByText("Score: 7 of 8. Passed.").waitFor();
  expect(refusals).toEqual([]);
});

test("anyone can package an article with no graded question, which is complete at its end", async () => {
  const { url, launch } = await startPlatform("reading", "1.2");
  const { frame, cmi } = await launch();
  const status = async () => (await cmi()).core.lesson_status;
  await expect.poll(status).toBe("incomplete");
  await frame.evaluate(() => scrollTo(0, 1e5));
  await expect.poll(status).toBe("completed");
  await (await open(`${url}/index.html`)).getByText("No learning platform was found").waitFor();
});

test("a learner has not failed while a try is left", async () => {
  await site.publish(
    "retry",
    '<Question widget="ww_1" prompt="Six times seven?" answer={42} tries={2} />\n\n<Score pass={70} />',
  );
  const { frame, cmi } = await (await startPlatform("retry", "1.2")).launch();
  await learnerIn(frame).type(1, ["41"], "Tries left: 1.");
  await expect.poll(cmi).toMatchObject({ core: { score: { raw: "0" }, lesson_status: "incomplete" } });
  await learnerIn(frame).type(1, ["43"], "42");
  await expect.poll(cmi).toMatchObject({ core: { lesson_status: "failed" } });
});

// @module-tag slow
import { ChangeSet } from "@codemirror/state";
import fc from "fast-check";
import { beforeAll, expect, test } from "vitest";
import { blocks } from "../../../viewer/admin/editor/blocks.ts";
import { createDraft } from "../../../viewer/admin/editor/draft.ts";
import { ApiError } from "../../../viewer/admin/parts/api.ts";
import { useSite } from "../../support/site.ts";

const site = useSite();
let writer;
beforeAll(async () => {
  writer = (await site.api("GET", "/api/session")).body.user.name;
});

/** An editor on a line that can lose a request or its answer. */
function editor(article, { name, api } = { name: writer, api: site.api }) {
  const line = { fault: "none" };
  const kept = {};
  const local = { keep: (draft) => Object.assign(kept, { found: draft }), forget: () => delete kept.found };
  const request = async (method, path, body, headers) => {
    const fault = method === "PUT" || line.fault === "request" ? line.fault : "none";
    if (fault === "request") throw new ApiError(0);
    const answer = await api(method, `/api${path}`, body, headers);
    if (fault === "answer") throw new ApiError(0);
    if (answer.status >= 300) throw new ApiError(answer.status, answer.body);
    return answer.body;
  };
  const open = (opened) => createDraft(opened, name, { ...local, found: kept.found }, request);
  return Object.assign(line, { open, draft: open(article) });
}

test("whatever two people type, cut and save, on a bad line, no character is lost or doubled", {
  tags: ["slow"],
}, async () => {
  const acts = ["type", "type", "type", "cut", "save", "save", "hear", "request", "answer", "reopen"];
  const step = fc.record({
    who: fc.nat(1),
    act: fc.constantFrom(...acts),
    at: fc.nat(60),
    waits: fc.boolean(),
  });
  let run = 0;
  await fc.assert(
    fc.asyncProperty(fc.array(step, { minLength: 20, maxLength: 40 }), async (steps) => {
      const [slug, start] = [`both-${run++}`, "abc def\n\nghi jkl\n\nmno"];
      const article = await site.publish(slug, start, { status: "draft" });
      const people = [editor(article), editor(article)];
      const [expected, pending] = [new Set(start.replace(/\s/g, "")), []];
      for (const [index, { who, act, at, waits }] of steps.entries()) {
        const person = people[who];
        const { draft } = person;
        const text = draft.text();
        const from = at % (text.length + 1);
        if (act === "type") {
          const insert = String.fromCharCode(0x430 + index);
          expected.add(insert);
          draft.changed(ChangeSet.of({ from, insert }, text.length));
        } else if (act === "cut") {
          expected.delete(text[from]);
          if (text[from]) draft.changed(ChangeSet.of({ from, to: from + 1 }, text.length));
        } else if (act === "reopen") {
          await Promise.all(pending);
          person.draft = person.open((await site.api("GET", `/api/articles/${slug}`)).body);
        } else {
          person.fault = act;
          pending.push((act === "hear" ? draft.catchUp() : draft.save()).catch(() => undefined));
          await (waits && pending.at(-1));
        }
      }
      await Promise.all(pending);
      for (const person of people) await Object.assign(person, { fault: "none" }).draft.save();
      await people[0].draft.catchUp();
      await people[1].draft.catchUp();
      const { source } = (await site.api("GET", `/api/articles/${slug}`)).body;
      expect(people.map(({ draft }) => draft.text())).toEqual([source, source]);
      // A character that one cut may come back inside a word that the other rewrote, but never twice.
      const letters = [...source.replace(/\s/g, "")];
      expect(letters).toEqual([...new Set(letters)]);
      expect(letters).toEqual(expect.arrayContaining([...expected]));
    }),
    { seed: 18, numRuns: 40, endOnFailure: true },
  );
});

test.each([1, 3])(
  "what was typed offline is kept, though the other's %i autosaves come close to it",
  async (saves) => {
    const slug = `offline-${saves}`;
    const article = await site.publish(slug, "We saw 10 birds.", { status: "draft" });
    const person = editor(article, { ...(await site.addUser(slug, "author")), name: slug });
    person.draft.changed(ChangeSet.of({ from: 7, to: 9, insert: "120" }, 16));
    person.fault = "request";
    await expect(person.draft.save()).rejects.toThrow();
    for (let count = 0; count < saves; count++)
      await site.publish(slug, "We saw 12 birds.", { status: "draft", autosave: true });
    person.fault = "none";
    await person.draft.save();
    expect([person.draft.text(), person.draft.state().clash.lines]).toEqual([
      expect.stringMatching(/^We saw (?:12120|12012) birds\.$/),
      [1],
    ]);
  },
);

test("publishing is refused when it would take along words that the author has not seen", async () => {
  const { draft } = editor(await site.publish("unseen", "One.\n\nTwo."));
  await site.publish("unseen", "One.\n\nTwo. Unfinished", { status: "draft" });
  await expect(draft.publish(draft.text())).rejects.toThrow("since you looked");
  expect(await site.html("/articles/unseen")).not.toContain("Unfinished");
  expect(draft.text()).toContain("Unfinished");
});

test("every block that needs no file or figure compiles as it is inserted", async () => {
  const faulty = [];
  for (const { title, text, state: [name, initial] = ["unused", 0] } of blocks) {
    const source = `---\nstate: ${JSON.stringify({ [name]: initial })}\n---\n\n${text.replaceAll("§", name).replaceAll("¦", "")}`;
    const { diagnostics } = (await site.api("POST", "/api/articles/block/preview", { source })).body;
    if (diagnostics.length > 0) faulty.push(title);
  }
  expect(faulty).toEqual(["Before and after", "Gallery", "Story", "Step", "Cue", "Film", "Sound", "Option"]);
});

import fc from "fast-check";
import { expect, test } from "vitest";
import { compileArticle } from "../../../../server/formats/article/pipeline.ts";
import { assignWidgetIds } from "../../../../server/formats/article/widgets/widget-ids.ts";

const likeness = fc.record({
  id: fc.option(fc.constantFrom("ww_0", "ww_1", "ww_5", "ww_z"), { nil: undefined }),
  kind: fc.constantFrom("a", "b"),
  attributes: fc.constantFrom("1", "2"),
  before: fc.constantFrom("x", "y"),
  after: fc.constantFrom("x", "y"),
});

test("IDs are unique, written ones stay, retired ones are not reused, and new ones are the lowest", () => {
  fc.assert(
    fc.property(fc.array(fc.array(likeness, { maxLength: 8 }), { maxLength: 6 }), (revisions) => {
      let history = { previous: [], used: [] };
      for (const widgets of revisions) {
        const ids = assignWidgetIds(widgets, history);
        const written = widgets.map(({ id }) => id).filter(Boolean);
        expect(new Set(ids).size).toBe(widgets.length);
        expect(ids).toEqual(expect.arrayContaining(written));
        const fresh = ids.filter(
          (id) => !written.includes(id) && !history.previous.some((one) => one.id === id),
        );
        const free = Array.from({ length: 99 }, (_, n) => `ww_${n.toString(36)}`).filter(
          (id) => ![...history.used, ...written].includes(id),
        );
        expect(fresh).toEqual(free.slice(0, fresh.length));
        history = {
          previous: widgets.map((widget, n) => ({ ...widget, id: ids[n] })),
          used: [...history.used, ...ids],
        };
        expect(
          assignWidgetIds(
            widgets.map(({ id, ...rest }) => rest),
            history,
          ),
        ).toEqual(ids);
      }
    }),
    { seed: 3, numRuns: 300 },
  );
});

async function compile(source, earlier = undefined) {
  const previous = earlier?.outline.visuals ?? [];
  const compiled = await compileArticle({
    slug: "a",
    source,
    history: { previous, used: previous.map(({ id }) => id) },
  });
  return { ...compiled, ids: compiled.outline.visuals.map(({ id }) => id) };
}

test("source sent without IDs keeps them through any adding, moving and removing of sections", async () => {
  const article = (numbers) =>
    numbers.map((n) => `${`Section ${n} says. `.repeat(6)}\n\n<Visual id="same" />`).join("\n\n");
  const sections = fc.shuffledSubarray([0, 1, 2, 3, 4, 5]);
  await fc.assert(
    fc.asyncProperty(sections, sections, async (before, after) => {
      const first = await compile(article(before));
      const second = await compile(article(after), first);
      for (const n of after.filter((one) => before.includes(one)))
        expect(second.ids[after.indexOf(n)]).toBe(first.ids[before.indexOf(n)]);
    }),
    { seed: 5, numRuns: 60 },
  );
});

test("of two copies the original keeps the ID, even when the copy is above it", async () => {
  const first = await compile('Old words.\n\n<Visual id="a" />\n\nEnd.');
  const second = await compile(`New words.\n\n<Visual id="a" widget="ww_0" />\n\n${first.source}`, first);
  expect(second.ids).toEqual(["ww_1", "ww_0"]);
  expect(second.source.match(/ww_\w/g)).toEqual(["ww_1", "ww_0"]);
});

test.each([
  [
    '\ufeff😀\r\n\r\n<Visual\r\n\tid="a"\r\n/>\r\n',
    '\ufeff😀\r\n\r\n<Visual\r\n\tid="a" widget="ww_0"\r\n/>\r\n',
  ],
  ['> <Visual\n>   id="a"/>', '> <Visual\n>   id="a" widget="ww_0"/>'],
  ["- text <Visual\n  id=a></Visual>", '- text <Visual\n  id=a widget="ww_0"></Visual>'],
  ['<Visual widget="mine" id="a" />', '<Visual widget="ww_0" id="a" />'],
  ['`<Visual id="a" />`', '`<Visual id="a" />`'],
])("writing an ID into %j changes nothing else", async (source, expected) => {
  expect((await compile(source)).source).toBe(expected);
});

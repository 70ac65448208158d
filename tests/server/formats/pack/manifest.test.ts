import fc from "fast-check";
import iconv from "iconv-lite";
import { expect, test } from "vitest";
import { manifestSchema } from "../../../../schemas/manifest.ts";
import { entriesOf, intake, manifest } from "../../../support/intake.ts";
import { rawZip } from "../../../support/raw-zip.ts";

const read = (files, given = {}, env = {}) => intake(rawZip(entriesOf(files)), given, env);
const withManifest = (content) => read({ "manifest.json": content });
const title = "Café – “l’été” €";
const text = JSON.stringify({ ...manifest, title }, null, 2);

test.each([
  ["utf8", true],
  ["utf16le", true],
  ["utf16le", false],
  ["utf16be", true],
  ["utf16be", false],
  ["utf32le", true],
  ["utf32be", true],
])("a manifest in %s with CRLF is read (mark: %s)", async (encoding, addBOM) => {
  const bytes = iconv.encode(text.replaceAll("\n", "\r\n"), encoding, { addBOM });
  expect(await withManifest(bytes)).toMatchObject({ codes: [], manifest: { title } });
});

test.each([
  ["manifest-encoding", iconv.encode(text, "cp1252")],
  ["manifest-loose-json", text.replace(/\n}$/, ",\n}")],
  ["manifest-loose-json", `// mine\n${text}`],
  ["manifest-unknown-key", text.replace("{", '{"titel": 1,')],
  ["manifest-duplicate-key", text.replace("{", '{"version": "2.0.0",')],
  ["letter-case", text.replace("index.html", "Index.HTML")],
])("a slip is read, with the warning %s", async (code, content) => {
  expect(await withManifest(content)).toMatchObject({ codes: [code], manifest: { ...manifest, title } });
});

test.each([
  ["a missing comma", text.replace('"1.0.0",', '"1.0.0"'), 4],
  ["single quotes", text.replace('"plain"', "'plain'"), 2],
  ["curly quotes", text.replace('"plain"', "“plain”"), 2],
  ["nothing", "", 1],
])("JSON with %s is refused with its line", async (_, content, line) => {
  expect((await withManifest(content)).diagnostics).toMatchObject([{ code: "manifest-syntax", line }]);
});

test("three faults are named in one answer", async () => {
  const faulty = { ...manifest, name: "My Pack", version: "1.0", entry: "Index.htm" };
  expect((await withManifest(JSON.stringify(faulty, null, 2))).diagnostics).toMatchObject([
    { line: 2, message: expect.stringContaining("kebab-case") },
    { line: 3, message: expect.stringContaining("semantic version") },
    { line: 4, message: expect.stringContaining('Did you mean "index.html"?') },
  ]);
});

test("deep nesting is refused", async () => {
  expect((await withManifest("[".repeat(100_000))).codes).toEqual(["manifest-too-large"]);
});

test.each([undefined, '{"name": "My App", "icons": []}'])(
  "an export with %s as manifest needs a name and version",
  async (own) => {
    const files = { "manifest.json": own };
    const [{ hint }] = (await read(files)).diagnostics;
    expect((await withManifest(hint)).status).toBe(201);
    const given = { name: "export", version: "2.0.0" };
    expect((await read(files, given)).manifest).toEqual({ ...given, entry: "index.html" });
    expect((await read(files, { name: "export" })).message).toContain('"version" is missing');
  },
);

test.each([
  ["outside-url", '<script src="https://cdn.example.com/d3.js"></script>'],
  ["outside-url", "<style>@import '//fonts.example.com/a.css';</style>"],
  ["file-missing", '<link rel="stylesheet" href="main.css">'],
  ["file-missing", '<img src="../assets/dot.svg">'],
  ["letter-case", '<img src="Assets/Dot.SVG">'],
])("%s is a warning on the line of %s", async (code, line) => {
  const result = await read({ "index.html": `<!doctype html>\n${line}` });
  expect(result).toMatchObject({ status: 201, diagnostics: [{ code, file: "index.html", line: 2 }] });
});

test("warnings about a lone page speak of no ZIP or manifest", async () => {
  const page = Buffer.from('<img src="a.png"><script src="https://cdn.example.com/d3.js"></script>');
  const { codes, diagnostics } = await intake(page, { name: "page", version: "1.0.0", label: "page.html" });
  expect(codes).toEqual(["file-missing", "outside-url"]);
  expect(JSON.stringify(diagnostics)).not.toMatch(/ZIP|manifest|permissions/);
});

test("root paths, queries, links and data URLs are no warning", async () => {
  const page = '<img src="/assets/dot.svg?v=2"><a href="https://example.com">a</a><img src="data:,">';
  expect(await read({ "index.html": page })).toMatchObject({ status: 201, codes: [] });
});

test("a heavy pack is a warning that names its largest file", async () => {
  const { diagnostics } = await read(
    { "film.mp4": Buffer.alloc(2_000_000) },
    {},
    { CUEBOOK_WARN_PACK_MB: "1" },
  );
  expect(diagnostics).toMatchObject([{ code: "pack-large", message: expect.stringContaining("film.mp4") }]);
});

test("any value under any key gives a valid manifest or a 422", async () => {
  const key = fc.constantFrom(...Object.keys(manifestSchema.shape), "__proto__", "toString");
  const value = fc.oneof(fc.jsonValue({ maxDepth: 3 }), fc.constant({ toString: 1, valueOf: 1 }));
  await fc.assert(
    fc.asyncProperty(key, value, async (name, json) => {
      const result = await withManifest(JSON.stringify({ ...manifest, [name]: json }));
      expect(result.status).toBe(manifestSchema.safeParse(result.manifest).success ? 201 : 422);
    }),
    { seed: 4, numRuns: Number(process.env.FUZZ_RUNS ?? 200) },
  );
});

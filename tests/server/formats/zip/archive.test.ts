import { deflateRawSync, gzipSync } from "node:zlib";
import fc from "fast-check";
import iconv from "iconv-lite";
import { describe, expect, test } from "vitest";
import { entriesOf, intake } from "../../../support/intake.ts";
import { rawZip, unicodePathField } from "../../../support/raw-zip.ts";

const plain = entriesOf();
const reference = await intake(rawZip(plain));
const renamed = (rename) => plain.map((entry) => ({ ...entry, name: rename(entry.name) }));
const folder = (name) => ({ name, mode: 0o40755, method: 0 });
const withEntry = (entry) => rawZip([...plain, { name: "a.txt", content: "some text", ...entry }]);

test("a plain pack has no warning", () => {
  expect(reference).toMatchObject({ codes: [], paths: ["assets/dot.svg", "index.html", "manifest.json"] });
});

test.each(
  Object.entries({
    "stored entries": rawZip(plain.map((entry) => ({ ...entry, method: 0 }))),
    zip64: rawZip(plain, { zip64: true }),
    "data descriptors": rawZip(plain, { descriptors: true }),
    "a comment": rawZip(plain, { comment: "made by hand" }),
    "bytes after its end": Buffer.concat([rawZip(plain), Buffer.from("\r\n\0\0")]),
    "another order": rawZip(plain.toReversed()),
    backslashes: rawZip([{ name: "assets\\" }, ...renamed((name) => name.replace("/", "\\"))]),
    "a leading dot": rawZip([folder("./"), ...renamed((name) => `./${name}`)]),
    "an entry for the root": rawZip([folder("/"), ...plain]),
    "two wrapping folders": rawZip(renamed((name) => `my pack/dist/${name}`)),
    "a folder marked only by its mode": rawZip([folder("assets"), ...plain]),
    "Finder's litter": rawZip([
      folder("pack/"),
      folder("__MACOSX/"),
      ...renamed((name) => `pack/${name}`),
      ...["__MACOSX/pack/._index.html", ".DS_Store", "pack/assets/.DS_Store", "pack/Icon\r"].map((name) => ({
        name,
      })),
    ]),
    "Windows and Git litter": rawZip(
      entriesOf({ "Thumbs.db": "x", "assets/desktop.ini": "x", ".git/HEAD": "x" }),
    ),
  }),
)("a ZIP with %s gives the same files", async (_, zip) => {
  expect(await intake(zip)).toMatchObject({ codes: [], contentHash: reference.contentHash });
});

describe("names", () => {
  const mentioning = (name, entry) =>
    intake(rawZip([...entriesOf({ "index.html": `<img src="${name}">` }), { content: "x", ...entry }]));

  test.each([
    ["shift_jis", "assets/表.svg"],
    ["shift_jis", "ソース/能.svg"],
    ["gbk", "图片/背景.png"],
    ["gbk", "图片.png"],
    ["big5", "功能.png"],
    ["cp949", "그림.png"],
    ["cp866", "рисунок.png"],
    ["cp437", "größe.png"],
    ["cp850", "søt.png"],
    ["cp852", "żółć.png"],
  ])("in %s, %s is read as the page spells it", async (codePage, name) => {
    for (const spelling of [name, encodeURI(name)]) {
      const { codes, paths } = await mentioning(spelling, { name: iconv.encode(name, codePage) });
      expect([codes, paths]).toEqual([[], expect.arrayContaining([name])]);
    }
  });

  test.each([
    { name: "café.svg".normalize("NFD") },
    { name: "café.svg", flags: 0x800 },
    { name: "caf_.svg", extra: unicodePathField(Buffer.from("caf_.svg"), "café.svg") },
  ])("Unicode is composed, however it is marked: %#", async (entry) => {
    const { codes, paths } = await mentioning("café.svg", entry);
    expect([codes, paths]).toEqual([[], expect.arrayContaining(["café.svg"])]);
  });

  test("a code page that nothing confirms is a warning", async () => {
    expect((await intake(withEntry({ name: iconv.encode("é.txt", "cp437") }))).codes).toEqual([
      "name-encoding",
    ]);
  });

  test.each(["__proto__", "constructor", "a..b", "..a/b", "100%.txt"])("%s is only a name", async (name) => {
    expect((await intake(withEntry({ name, flags: 0x800 }))).paths).toContain(name);
  });
});

test.each([
  [{ name: "../a.txt" }, "path-escapes", "../a.txt"],
  [{ name: "a\\..\\..\\b.txt" }, "path-escapes", "b.txt"],
  [{ name: "assets/../index.html", flags: 0x800 }, "path-escapes", "assets/../index.html"],
  [{ name: "__MACOSX/../../a" }, "path-escapes", "../a"],
  [{ extra: unicodePathField(Buffer.from("a.txt"), "../a.txt") }, "path-escapes", "../a.txt"],
  [{ name: "/etc/a.txt" }, "absolute-path", "/etc/a.txt"],
  [{ name: "/.DS_Store" }, "absolute-path", "/.DS_Store"],
  [{ name: "C:\\a.txt" }, "absolute-path", "C:/a.txt"],
  [{ mode: 0o120777 }, "symbolic-link", "a.txt"],
  [{ name: "index.html" }, "duplicate-entry", "index.html"],
  [{ name: "assets\\dot.svg" }, "duplicate-entry", "assets/dot.svg"],
  [{ name: "a\0.txt" }, "bad-file-name", "Rename"],
  [{ name: "a".repeat(1025) }, "bad-file-name", "Rename"],
  [{ crc: 1 }, "file-damaged", "a.txt"],
  [{ packed: Buffer.from([7, 7, 7]) }, "file-damaged", "a.txt"],
  [{ packed: deflateRawSync("some text").subarray(0, 4) }, "file-damaged", "a.txt"],
  [{ flags: 1 }, "entry-unreadable", "password"],
  [{ method: 9 }, "entry-unreadable", "Deflate64"],
  [{ method: 12 }, "entry-unreadable", "bzip2"],
  [{ method: 14 }, "entry-unreadable", "LZMA"],
  [{ method: 93 }, "entry-unreadable", "Zstandard"],
])("a bad entry is refused by name: %#", async (entry, code, words) => {
  const { status, diagnostics } = await intake(withEntry(entry));
  expect(status).toBe(422);
  expect(diagnostics).toContainEqual(
    expect.objectContaining({ code, message: expect.stringContaining(words) }),
  );
});

test.each([
  ["RAR", Buffer.from("Rar!\x1a\x07\x01\0")],
  ["7z", Buffer.from("7z\xbc\xaf\x27\x1c", "latin1")],
  ["tar.gz", gzipSync("a")],
  ["a tar", Buffer.from(`${"\0".repeat(257)}ustar`)],
  ["HTML", Buffer.from("<!doctype html>")],
  ["empty", Buffer.alloc(0)],
  ["cut short", rawZip(plain).subarray(0, 300)],
])("an upload that is %s is told so, and how to zip", async (words, bytes) => {
  const { status, message } = await intake(bytes);
  expect([status, message]).toEqual([422, expect.stringMatching(new RegExp(`${words}.*zip -r`))]);
});

describe("limits", () => {
  const zeros = Buffer.alloc(600_000);
  test.each([
    ["one large file", [{ name: "a", content: Buffer.alloc(3_000_000) }]],
    ["a size that lies", [{ name: "a", content: Buffer.alloc(3_000_000), size: 10 }]],
    [
      "files that add up",
      [
        { name: "a", content: zeros },
        { name: "b", content: zeros, method: 0 },
      ],
    ],
  ])("%s is past the unpacked limit", async (_, entries) => {
    const { status, message } = await intake(
      rawZip([...plain, ...entries]),
      {},
      { CUEBOOK_MAX_UNPACKED_MB: "1" },
    );
    expect([status, message]).toEqual([413, expect.stringMatching(/1 MB.*CUEBOOK_MAX_UNPACKED_MB/)]);
  });

  test("files count against their limit; folders and litter do not", async () => {
    const env = { CUEBOOK_MAX_FILES: "3" };
    expect((await intake(rawZip([...plain, folder("a/"), { name: ".DS_Store" }]), {}, env)).status).toBe(201);
    expect(await intake(withEntry({}), {}, env)).toMatchObject({
      status: 413,
      message: expect.stringMatching(/3 files.*CUEBOOK_MAX_FILES/),
    });
  });
});

describe("generated archives", () => {
  const runs = { seed: 4, numRuns: Number(process.env.FUZZ_RUNS ?? 200) };
  const options = fc.record({ zip64: fc.boolean(), descriptors: fc.boolean() });

  test("damage gives a refusal, or files with the bytes that were zipped", async () => {
    const hashes = reference.files.map(({ hash }) => hash);
    const changes = fc.array(fc.tuple(fc.nat(), fc.nat(255)), { minLength: 1, maxLength: 4 });
    await fc.assert(
      fc.asyncProperty(options, changes, async (how, edits) => {
        const zip = rawZip(plain, how);
        for (const [at, byte] of edits) zip[at % zip.length] = byte;
        const { status, files } = await intake(zip);
        expect([201, 413, 422]).toContain(status);
        expect(hashes).toEqual(expect.arrayContaining(files.map(({ hash }) => hash)));
      }),
      runs,
    );
  });

  test("no accepted name can leave the pack or repeat", async () => {
    const part = fc.constantFrom(
      "..",
      ".",
      "/",
      "\\",
      "a",
      "A",
      "C:",
      "\0",
      "é",
      "e\u0301",
      " ",
      "index.html",
    );
    const name = fc.oneof(
      fc.array(part, { maxLength: 6 }).map((parts) => parts.join("")),
      fc.uint8Array({ maxLength: 8 }),
    );
    const entry = fc.record({ name, flags: fc.constantFrom(0, 0x800), content: fc.string() });
    await fc.assert(
      fc.asyncProperty(fc.array(entry, { maxLength: 3 }), async (more) => {
        const { paths } = await intake(rawZip([...plain, ...more]));
        expect(paths.filter((path) => /(?:^|\/)\.{0,2}(?:\/|$)|[\\\0]/.test(path))).toEqual([]);
        expect(new Set(paths).size).toBe(paths.length);
      }),
      runs,
    );
  });
});

import { randomBytes } from "node:crypto";
import { mkdtemp, readdir, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import iconv from "iconv-lite";
import { expect, onTestFinished, test, vi } from "vitest";
import { entriesOf, manifest } from "../../../support/intake.ts";
import { rawZip } from "../../../support/raw-zip.ts";
import { token, useSite } from "../../../support/site.ts";

const site = useSite({ CUEBOOK_MAX_UPLOAD_MB: "1", CUEBOOK_MAX_UNPACKED_MB: "2" });
const pack = (name, files = {}, more = []) =>
  rawZip([...entriesOf({ "manifest.json": JSON.stringify({ ...manifest, name }), ...files }), ...more]);

test.each([
  "application/octet-stream",
  "application/x-www-form-urlencoded",
  "application/json",
  "multipart/form-data",
])("a ZIP sent as %s is judged by its bytes", async (type) => {
  const name = type.replace("/", "-");
  expect((await site.api("POST", "/api/packs", pack(name), { "Content-Type": type })).status).toBe(201);
});

test("files are served as the page spells them", async () => {
  const spellings = { "表.txt": iconv.encode("表.txt", "shift_jis"), "a/b.txt": "A\\B.TXT" };
  const more = Object.entries(spellings).map(([content, name]) => ({ name, content }));
  expect((await site.upload(pack("spelled", { "index.html": '<a href="表.txt">' }, more))).status).toBe(201);
  for (const path of Object.keys(spellings))
    expect(await site.html(`/packs/spelled/1.0.0/${path}`)).toBe(path);
});

test("a body of no stated length is stopped at the limit", async () => {
  const response = await site.get("/api/packs", {
    method: "POST",
    headers: { Authorization: `Bearer ${token}` },
    body: new Blob([randomBytes(1_100_000)]).stream(),
    duplex: "half",
  });
  expect([response.status, await response.text()]).toEqual([
    413,
    expect.stringContaining("CUEBOOK_MAX_UPLOAD_MB"),
  ]);
});

test("uploads refused at once leave nothing on disk or in the database", async () => {
  const folder = await mkdtemp(join(tmpdir(), "cuebook-test-"));
  vi.stubEnv("TMPDIR", folder);
  onTestFinished(async () => {
    vi.unstubAllEnvs();
    await rm(folder, { recursive: true });
  });
  const blobs = () => site.site.db.selectFrom("blobs").select("hash").execute();
  const before = await blobs();
  const form = new FormData();
  form.set("other", "text");
  const answers = await Promise.all(
    [
      pack("refused", { bomb: Buffer.alloc(9_000_000) }),
      pack("refused", { "../a": "new" }),
      randomBytes(99),
      form,
    ].map((body) => site.upload(body)),
  );
  expect(answers.map(({ status }) => status)).toEqual([413, 422, 422, 422]);
  expect(await readdir(folder)).toEqual([]);
  expect(await blobs()).toEqual(before);
  expect((await site.get("/api/packs/refused")).status).toBe(404);
});

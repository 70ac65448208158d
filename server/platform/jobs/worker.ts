/** What runs on the job threads. Each job loads its code on first use, so a thread holds only what it needs. */

import { getPriority, setPriority } from "node:os";
import { move, transferableSymbol, valueSymbol, workerData } from "piscina";
import type { Limits } from "../../base/refusal.ts";
import { Refusal } from "../../base/refusal.ts";
import type { ImportOptions } from "../../formats/import/import-documents.ts";
import type { Given } from "../../formats/pack/manifest.ts";
import type { Uploaded } from "../http/spool.ts";
import { readUpload } from "../http/spool.ts";
import { begin, type Meter } from "./meter.ts";

// On Linux a priority belongs to one thread, so readers go first. Elsewhere it would slow the whole process.
if (workerData === "background" && process.platform === "linux")
  setPriority(Math.min(19, getPriority() + 15));

interface Upload {
  file: Uploaded;
  limits: Limits;
}

/** A label with a slash is a media type. */
const nameIn = (label = ""): string =>
  label.includes("/") && !/\.(?:mdx?|qmd|ipynb|docx)$/i.test(label) ? "" : label;

const jobs = {
  async readPack() {
    const { readPack } = await import("../../formats/pack/read-pack.ts");
    return async ({ file, given, limits }: Upload & { given: Given }) => {
      const { bytes, label } = await readUpload(file, limits);
      return readPack(bytes, { label, ...given }, limits);
    };
  },
  unpackPackage: async () => (await import("../../formats/libraries/package.ts")).unpackPackage,
  compileTailwind: async () => (await import("../../formats/libraries/tailwind.ts")).compileTailwind,
  zipFiles: async () => (await import("../../formats/zip/write.ts")).zipFiles,
  readTable: async () => (await import("../../formats/table/read-table.ts")).readTable,
  async readMedia() {
    const { readMedia } = await import("../../formats/media/read-media.ts");
    const { pictureProblem } = await import("../../formats/media/admit.ts");
    // What a site already holds must go on loading, so only a `fresh` file can be refused.
    return async ({ file, limits, fresh }: Upload & { fresh?: boolean }) => {
      const { bytes, label } = await readUpload(file, limits);
      const problem = fresh && pictureProblem(bytes);
      if (problem) throw new Refusal(422, "bad-picture", `The picture cannot be used. ${problem}`);
      return { ...(await readMedia(bytes, limits)), name: nameIn(label) };
    };
  },
  async importUpload() {
    const { importUpload } = await import("../../formats/import/import-upload.ts");
    return async ({ file, name, ...options }: Upload & ImportOptions & { name?: string }) => {
      const upload = await readUpload(file, options.limits);
      return importUpload(upload.bytes, name ?? nameIn(upload.label), options);
    };
  },
  renderBody: async () => (await import("../../formats/page/render.tsx")).renderBody,
  adaptFile: async () => (await import("../../formats/pack/serving/adapt.ts")).adaptFile,
  carryScripts: async () => (await import("../../formats/pack/serving/carry-scripts.ts")).carryScripts,
  assembleExport: async () => (await import("../../formats/offline/assemble.ts")).assembleExport,
  renderWidget: async () => (await import("../../formats/page/widget.tsx")).renderWidget,
  async compileArticle() {
    const { compileArticle } = await import("../../formats/article/pipeline.ts");
    const { packTree } = await import("../../formats/article/tree/packed.ts");
    return async (input: Parameters<typeof compileArticle>[0]) => {
      const compiled = await compileArticle(input);
      return { ...compiled, tree: packTree(compiled.tree) };
    };
  },
  readPassages: async () => (await import("../../formats/passages/passages.ts")).readPassages,
  digestArticle: async () => (await import("../../formats/passages/digest.ts")).digestArticle,
  findUnmatched: async () => (await import("../../formats/page/figure-data.ts")).findUnmatched,
  renderArticle: async () => (await import("../../formats/page/render.tsx")).renderArticle,
};

export type JobName = keyof typeof jobs;
type Job<Name extends JobName> = Awaited<ReturnType<(typeof jobs)[Name]>>;
export type JobInput<Name extends JobName> = Parameters<Job<Name>>[0];
export type JobOutput<Name extends JobName> = Awaited<ReturnType<Job<Name>>>;

/** A refusal travels as data, because an error loses its class between threads. */
export type Outcome = { output: unknown } | { refusal: ConstructorParameters<typeof Refusal> };

/** Finds the large buffers in an output, which are handed over rather than copied. */
function buffersIn(value: unknown, found: Set<ArrayBufferLike>, depth: number): Set<ArrayBufferLike> {
  if (value instanceof Uint8Array) {
    if (value.length >= 16_384 && value.length === value.buffer.byteLength) found.add(value.buffer);
  } else if (value && typeof value === "object" && depth > 0) {
    for (const item of Object.values(value)) buffersIn(item, found, depth - 1);
  }
  return found;
}

type Task = { name: JobName; input: never } & Pick<Meter, "mark">;

export default async function run({ name, input, mark }: Task): Promise<unknown> {
  if (mark) begin(mark);
  try {
    const output = await (await jobs[name]())(input);
    return move({
      [transferableSymbol]: [...buffersIn(output, new Set(), 3)],
      [valueSymbol]: { output },
    } as never);
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    return { refusal: [error.status, error.code, error.message, error.diagnostics] } satisfies Outcome;
  }
}

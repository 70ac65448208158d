/** An uploaded document, or a ZIP of a folder. It runs on a job thread. */
import { posix } from "node:path";
import { isError } from "../../base/diagnostics.ts";
import { invalid, Refusal } from "../../base/refusal.ts";
import { type CheckedMedia, readMedia } from "../media/read-media.ts";
import { decodeText } from "../text.ts";
import { type Files, readArchive } from "../zip/archive.ts";
import { type Imported, type ImportOptions, importDocuments } from "./import-documents.ts";
import { documentEnding, listDocuments, treeOf } from "./site.ts";

export interface ImportedUpload {
  documents: Omit<Imported, "files">[];
  media: (CheckedMedia & { name: string })[];
}

const advice =
  "Send Markdown (.md, .mdx, .qmd), a notebook (.ipynb), a Word file (.docx), or a ZIP of a folder of them.";

async function readFiles(
  bytes: Uint8Array,
  given: string,
  options: ImportOptions,
): Promise<{ files: Files; paths?: string[] }> {
  const name = posix.basename(given.replaceAll("\\", "/")).replace(/\p{Cc}/gu, "");
  const alone = (path: string) => ({ files: new Map([[path, bytes]]), paths: [path] });
  if (bytes.length === 0) throw new Refusal(422, "empty-file", `The file is empty. ${advice}`);
  if (documentEnding.test(name) || /\.(?:html?|txt)$/i.test(name))
    return alone(name.replace(/\.txt$/i, ".md"));
  if (bytes[0] === 0x50 && bytes[1] === 0x4b) {
    const { files, diagnostics } = await readArchive(bytes, options.limits);
    if (diagnostics.some(isError)) throw invalid("invalid-zip", "The ZIP", diagnostics);
    return files.has("word/document.xml") ? alone("document.docx") : { files };
  }
  if (name.includes(".")) throw new Refusal(422, "not-a-document", `${name} cannot be imported. ${advice}`);
  return alone(
    `${name || "document"}.${/^\s*\{.*"cells"/s.test(decodeText(bytes.subarray(0, 2000))) ? "ipynb" : "md"}`,
  );
}

export async function importUpload(
  bytes: Uint8Array,
  name: string,
  options: ImportOptions,
): Promise<ImportedUpload> {
  const { files, paths: named } = await readFiles(bytes, name, options);
  const tree = treeOf(files);
  const paths = named ?? listDocuments(tree, "");
  if (paths.length === 0) throw new Refusal(422, "no-documents", `The ZIP holds no document. ${advice}`);
  const documents: ImportedUpload["documents"] = [];
  const media = new Map<string, ImportedUpload["media"][number]>();
  for await (const { files: attached, ...document } of importDocuments(tree, paths, options)) {
    documents.push(document);
    for (const file of attached)
      if (!media.has(file.url))
        media.set(file.url, { ...(await readMedia(file.bytes, options.limits)), name: file.name });
  }
  return { documents, media: [...media.values()] };
}

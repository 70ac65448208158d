/** article + packs + media → one file, or a folder. It runs on a job thread. */

import { readFile } from "node:fs/promises";
import { carriedOrigin, inertJson } from "../../../schemas/parcel.ts";
import { type Contents, contentsId, mediaId } from "../../../viewer/offline/contents.ts";
import { projectPath } from "../../base/project.ts";
import type { Document } from "../article/pipeline.ts";
import { readTree } from "../article/tree/packed.ts";
import { mediaHashes } from "../media/address.ts";
import { mediaTypeOf } from "../media-type.ts";
import type { Placements, RenderInput } from "../page/input.ts";
import { accentStyle, typefaceSheet } from "../page/look.tsx";
import { renderArticle } from "../page/render.tsx";
import { encodePath } from "../paths.ts";
import { zipFiles } from "../zip/write.ts";
import { carryUpload, isPassive, readdress, toDataUrl, type Upload, uploadsForPacks } from "./carry-media.ts";
import { carryPack, type PackFiles } from "./carry-pack.ts";
import { type OfflinePage, writeOfflinePage } from "./page.tsx";
import { writeScormManifest } from "./scorm-manifest.ts";

export type Form = "html" | "zip";

export interface Gathered {
  form: Form;
  /** Makes a folder a SCORM package. */
  scorm?: Contents["scorm"];
  input: RenderInput;
  /** `online` is the title of a pack that was granted a network, which it will not have. */
  packs: (PackFiles & { snapshot?: string; online?: string })[];
  media: Upload[];
  /** The prefix of each visual's pack, by widget ID. */
  shown: Record<string, string>;
  usesHandlers: boolean;
}

const readBuilt = (name: string): Promise<string> => readFile(projectPath("dist/portable", name), "utf8");

export async function assembleExport(gathered: Gathered): Promise<Uint8Array<ArrayBuffer>> {
  const { form, scorm, input, packs, media, usesHandlers } = gathered;
  const folder = new Map<string, Uint8Array>();
  const addFile = (path: string, content: string | Uint8Array): string => {
    folder.set(path, typeof content === "string" ? Buffer.from(content) : content);
    return path;
  };

  const document: Document = readTree(input.tree);
  const forPacks = uploadsForPacks(document, input.placements);
  const beside: Contents["beside"] = {};
  for (const { hash, type, path, bytes } of form === "zip" ? media : [])
    if (isPassive(type)) beside[hash] = addFile(path.slice(1), bytes);
  const addressOf = (hash: string): string | undefined => {
    const upload = media.find((one) => one.hash === hash);
    return (
      beside[hash] ?? (upload?.type.startsWith("image/") ? toDataUrl(upload.type, upload.bytes) : undefined)
    );
  };
  const whole = {
    type: "root" as const,
    children: [
      ...[document.cover, document.title].filter((node) => node !== undefined),
      ...document.body.children,
    ],
  };
  const usesWeb = readdress(whole, input.publication.url, addressOf);
  const tree = JSON.stringify(document);
  const rendered = Buffer.from(
    renderArticle({ ...input, tree, placements: carriedPlacements(gathered), videoHosts: [] }),
  ).toString();

  const contents: Contents = {
    runtime: { page: await readBuilt("page.js"), worker: await readBuilt("worker.js") },
    packs: Object.fromEntries(packs.map(({ prefix }, index) => [prefix, `cb-pack-${index}`])),
    forPacks,
    beside,
    scorm,
  };
  const data: [id: string, value: unknown][] = [[contentsId, contents]];
  // A library that several packs use is carried once.
  const shared = new Map<string, string>();
  const share = (_: string, value: unknown): unknown => {
    if (typeof value !== "string" || value.length < 20_000 || packs.length < 2) return value;
    return { shared: shared.get(value) ?? shared.set(value, `cb-text-${shared.size}`).get(value) };
  };
  for (const [index, pack] of packs.entries())
    data.push([`cb-pack-${index}`, JSON.parse(JSON.stringify(await carryPack(pack)), share)]);
  for (const [text, id] of shared) data.push([id, text]);
  const stillNamed = mediaHashes(rendered.slice(rendered.indexOf("<main")));
  for (const upload of media)
    if (forPacks.includes(upload.hash) || (stillNamed.includes(upload.hash) && !beside[upload.hash]))
      data.push([mediaId(upload.hash), carryUpload(upload)]);

  const code = await readBuilt(scorm ? "scorm.js" : "offline.js");
  // In a folder, data is a script and not JSON, so that the folder also opens from a disk.
  const scripts: OfflinePage["scripts"] =
    form === "html"
      ? [...data.map(([id, value]) => ({ id, json: inertJson(value) })), { code }]
      : [
          ...data.map(([id, value]) => ({
            id,
            src: addFile(
              `data/${id}.js`,
              `document.currentScript.data=JSON.parse(${inertJson(JSON.stringify(value))})`,
            ),
          })),
          { src: addFile("assets/article.js", code) },
        ];
  for (const name of { diagrams: ["mermaid.js", "fences.js"], code: ["fences.js"], none: [] }[
    document.fences ?? "none"
  ]) {
    const code = await readFile(projectPath("dist", input.assets[name] ?? ""), "utf8");
    scripts.push(
      form === "html"
        ? { code: code.replace(/<\/(?=script)/gi, "<\\/") }
        : { src: addFile(`assets/${name}`, code) },
    );
  }
  const readStyles = async (name: string): Promise<string> => {
    let css = await readFile(projectPath("dist", input.assets[name] ?? ""), "utf8");
    for (const [written, font = ""] of css.matchAll(/url\("?\.\/([\w.-]+\.woff2)"?\)/g)) {
      const bytes = await readFile(projectPath("dist/assets", font));
      css = css.replace(
        written,
        `url(${form === "html" ? toDataUrl("font/woff2", bytes) : addFile(`assets/${font}`, bytes)})`,
      );
    }
    return css.replaceAll("font-display:optional", "font-display:swap");
  };
  const page = writeOfflinePage({
    input,
    rendered,
    scripts,
    styles:
      (document.hasMaths ? await readStyles("katex.css") : "") +
      (await readStyles("reader.css")) +
      (typefaceSheet(input.identity) in input.assets ? await readStyles(typefaceSheet(input.identity)) : "") +
      accentStyle(input.identity),
    logo: addressOf(mediaHashes(input.identity.logo ?? "")[0] ?? ""),
    printStyles: await readStyles("print.css"),
    inFolder: form === "zip",
    missing: { handlers: usesHandlers, web: usesWeb, packs: packs.flatMap(({ online }) => online ?? []) },
  });
  if (form === "html") return page;
  addFile("index.html", page);
  if (scorm) addFile("imsmanifest.xml", writeScormManifest(scorm.version, input, [...folder.keys()]));
  return zipFiles(folder);
}

/** A snapshot is a data: address even in a folder, since an SVG file there could run script as the host. */
function carriedPlacements({ input, packs, shown }: Gathered): Placements {
  return Object.fromEntries(
    Object.entries(input.placements).map(([id, placement]) => {
      const pack = packs.find(({ prefix }) => prefix === shown[id]);
      if (!placement || !pack) return [id, null];
      const [path, bytes] = pack.files.find(([one]) => one === pack.snapshot) ?? [];
      const snapshot = path && bytes && toDataUrl(mediaTypeOf(path).type, bytes);
      return [id, { ...placement, snapshot, src: carriedOrigin + pack.prefix + encodePath(pack.entry) }];
    }),
  );
}

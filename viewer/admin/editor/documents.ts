/** Documents and rich text that are put into an open article. */

import type { EditorView } from "@codemirror/view";
import { parse } from "yaml";
import { fetchPicture, remotePictures } from "../../../schemas/remote-pictures.ts";
import { uploadMedia } from "../parts/api.ts";
import { editHead } from "./front-matter.tsx";
import { insertBlock, isInFence } from "./source.ts";

export const isDocument = ({ name }: File): boolean => /\.(?:mdx?|markdown|qmd|rmd|ipynb|docx)$/i.test(name);

/** Word's HTML names its pictures by files on disk. Its RTF holds them, in the same order. */
function withPictures(html: string, rtf: string): string {
  const pictures = [...rtf.matchAll(/\\(png|jpeg)blip[\s\S]*?[\s}]((?:89504e47|ffd8ff)[\da-f\s]+)\}/gi)];
  const onDisk = /(?<=<img\s[^<>]*src=")file:[^"]*/g;
  if (pictures.length !== html.match(onDisk)?.length) return html;
  return html.replace(onDisk, () => {
    const [, type, hex = ""] = pictures.shift() ?? [];
    return `data:image/${type};base64,${btoa(hex.replace(/\s/g, "").replace(/../g, (pair) => String.fromCharCode(Number.parseInt(pair, 16))))}`;
  });
}

/** What was copied, if it has formatting that its plain text lacks. Code editors colour text, and mean nothing by it. */
export function richText(view: EditorView, data: DataTransfer | null): File | undefined {
  const html = data?.getData("text/html") ?? "";

  const plain = data?.getData("text/plain").trim() ?? "";
  if (
    isInFence(view) ||
    /^\S+:\/\/\S+$/.test(plain) ||
    data?.types.includes("vscode-editor-data") ||
    (!plain && data?.files.length)
  )
    return undefined;
  if (!/<(?:h[1-6]|a|[ou]l|table|img|b|i|strong|em|blockquote|su[bp]|math)[\s>]|class=["']?Mso/i.test(html))
    return undefined;
  return new File([`\ufeff${withPictures(html, data?.getData("text/rtf") ?? "")}`], "pasted.html");
}

/** A phrase goes into its sentence. Footnotes get names that the article has not used. */
export function insertPasted(view: EditorView, pasted: string, at: number): void {
  const last = Math.max(
    0,
    ...[...view.state.doc.toString().matchAll(/\[\^(\d+)\]/g)].map(([, number]) => Number(number)),
  );
  const insert = pasted.replace(/\[\^(\d+)\]/g, (_, number) => `[^${Number(number) + last}]`);
  if (/\n|^(?:#+ |[->] |\d+\. |!\[)/.test(insert)) insertBlock(view, insert, at);
  else view.dispatch({ changes: { from: at, insert }, selection: { anchor: at + insert.length } });
}

/** Adds those keys that the front matter lacks. Another bibliography joins the first. */
export function addFrontMatter(view: EditorView, added: string): void {
  const entries = Object.entries<unknown>(parse(added) ?? {});
  if (entries.length === 0) return;
  editHead(view, (yaml) => {
    for (const [key, value] of entries) {
      const held = yaml.toJS()?.[key];
      if (held === undefined) yaml.set(key, value);
      else if (key === "bibliography" && !String(held).includes("@"))
        yaml.set(key, yaml.createNode([...new Set([held, value].flat())], { flow: true }));
    }
  });
}

/** Stores each picture from another site, and points the text at the copy. Gives what went wrong. */
export async function copyRemotePictures(
  view: EditorView,
  report: (words: string) => void,
): Promise<string[]> {
  const urls = [...new Set(remotePictures(view.state.doc.toString()).map(({ url }) => url))];
  const problems: string[] = [];
  for (const [index, url] of urls.entries()) {
    report(`Copying picture ${index + 1} of ${urls.length}`);
    try {
      const { name, content } = await fetchPicture(url);
      const media = await uploadMedia(content, name);
      const places = remotePictures(view.state.doc.toString()).filter((one) => one.url === url);
      view.dispatch({ changes: places.map(({ from, to }) => ({ from, to, insert: media.url })) });
    } catch (error) {
      problems.push((error as Error).message);
    }
  }
  return problems;
}

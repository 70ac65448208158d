import { toKebab } from "../kebab.ts";
/** What people drop or paste, as one file that the server takes for a pack. */

export const isCodeFile = ({ name }: File): boolean => /\.(?:html?|jsx|tsx)$/i.test(name);

/** The body is the file itself, so its type must say what it is. */
export function typed(file: File): File {
  return isCodeFile(file)
    ? new File([file], file.name, { type: `text/${file.name.split(".").at(-1)}` })
    : file;
}

/** A whole page or component, with or without the fence that a chat assistant puts round it. */
export function fileOfCode(text: string): File | undefined {
  const code = text.trim().replace(/^```\w*\r?\n(.*)\n```$/s, "$1");
  if (/^(?:<!--.*?-->\s*)?<(?:!doctype html|html)\b/is.test(code))
    return new File([code], `${/<title>([^<]+)/i.exec(code)?.[1]?.trim() || "page"}.html`);
  const name = /^export default (?:function )?([A-Z]\w*)/m.exec(code)?.[1];
  const isComponent =
    name &&
    /^(?:import |["']use client|\/[/*]|const |function |export |interface |type )/.test(code) &&
    /<\/\w*>|\/>/.test(code) &&
    !/^(?:#+ |```)/m.test(code);
  return isComponent ? new File([code], `${name.replace(/(?<=[a-z])(?=[A-Z])/g, " ")}.tsx`) : undefined;
}

export async function zipFolder(name: string, files: [path: string, file: File][]): Promise<File> {
  const zip = new (await import("jszip")).default();
  for (const [path, file] of files) if (!/(?:^|\/)(?:\.|node_modules\/)/.test(path)) zip.file(path, file);
  return new File([await zip.generateAsync({ type: "blob", compression: "DEFLATE" })], `${name}.zip`);
}

async function walk(entry: FileSystemEntry): Promise<[string, File][]> {
  if (entry.isFile)
    return [
      [
        entry.fullPath.slice(1),
        await new Promise((done, fail) => (entry as FileSystemFileEntry).file(done, fail)),
      ],
    ];
  if (/^(?:\.|node_modules$)/.test(entry.name)) return [];
  const reader = (entry as FileSystemDirectoryEntry).createReader();
  const found: [string, File][] = [];
  // A reader gives a hundred entries at a time.
  for (;;) {
    const batch = await new Promise<FileSystemEntry[]>((done, fail) => reader.readEntries(done, fail));
    if (batch.length === 0) return found;
    found.push(...(await Promise.all(batch.map(walk))).flat());
  }
}

/** Call it during the event, after which the browser empties `data`. A folder, or several files, become a ZIP. */
export async function readDrop(data: DataTransfer): Promise<File | undefined> {
  const entries = [...data.items].flatMap((item) => item.webkitGetAsEntry() ?? []);
  const [first] = entries;
  if (!first || (entries.length === 1 && first.isFile)) return data.files[0];
  return zipFolder(entries.length === 1 ? first.name : "pack", (await Promise.all(entries.map(walk))).flat());
}

export const nameOf = (file: File): string =>
  toKebab(file.name.replace(/\.\w+$/, "").replace(/ \(\d+\)$/, "")) || "pack";

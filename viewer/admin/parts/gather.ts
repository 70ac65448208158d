/** Makes one upload of whatever was dropped or chosen. */

export type Chosen = [path: string, file: File][];

const skipped = /(?:^|\/)(?:\.git|node_modules|_site|_book|_build|\.quarto|\.docusaurus|\.?venv)(?:\/|$)/;

async function readEntry(entry: FileSystemEntry): Promise<Chosen> {
  if (skipped.test(entry.name)) return [];
  if (entry.isFile)
    return [
      [
        entry.fullPath.slice(1),
        await new Promise<File>((done, fail) => (entry as FileSystemFileEntry).file(done, fail)),
      ],
    ];
  const reader = (entry as FileSystemDirectoryEntry).createReader();
  const found: Chosen = [];
  for (;;) {
    const batch = await new Promise<FileSystemEntry[]>((done, fail) => reader.readEntries(done, fail));
    if (batch.length === 0) return found;
    found.push(...(await Promise.all(batch.map(readEntry))).flat());
  }
}

export const fromList = (files: FileList | null): Chosen =>
  [...(files ?? [])].map((file) => [file.webkitRelativePath || file.name, file]);

/** Call it during the event: afterwards the browser has taken the items back. */
export async function fromDrop({ items, files }: DataTransfer): Promise<Chosen> {
  const entries = [...items].flatMap((item) => item.webkitGetAsEntry() ?? []);
  return entries.some(({ isDirectory }) => isDirectory)
    ? (await Promise.all(entries.map(readEntry))).flat()
    : fromList(files);
}

export async function toUpload(chosen: Chosen): Promise<File> {
  const [only] = chosen;
  if (only && chosen.length === 1 && !only[0].includes("/")) return only[1];
  const zip = new (await import("jszip")).default();
  for (const [path, file] of chosen) if (!skipped.test(path)) zip.file(path, file, { createFolders: false });
  return new File(
    [await zip.generateAsync({ type: "blob" })],
    `${/^[^/]+(?=\/)/.exec(only?.[0] ?? "")?.[0] ?? "folder"}.zip`,
  );
}

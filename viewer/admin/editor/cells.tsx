import { type ReactNode, useId } from "react";
import { uploadMedia } from "../parts/api.ts";
import { Problem } from "../parts/diagnostics.tsx";
import { useAction } from "../parts/form.tsx";

/** Whether the rows under the headings start with words, as against years, dates or numbers. */
const startWithNames = (cells: string): boolean => {
  const rows = cells.trim().split(/\r?\n/).slice(1);
  return rows.length > 0 && rows.every((row) => /^"?\p{L}[^\d\t,;]*[\t,;]/u.test(row));
};

const notTable = "That is not a table. Copy at least two columns, with their headings, or choose a CSV file.";

/** It is named for its headings, so that the media library can tell one paste from another. */
function fileOf(cells: string): File {
  const [headings = ""] = cells.trim().split("\n");
  // One column has no tab, and the commas in its cells part nothing.
  if (!cells.includes("\t") && !/[,;|[{]/.test(headings)) throw new Error(notTable);
  return new File(
    [cells],
    `${
      headings
        .match(/[\p{L}\p{M}\p{N}]+/gu)
        ?.slice(0, 8)
        .join(" ") ?? "cells"
    }.csv`,
  );
}

/** Cells from the clipboard are stored as a file, so that they are read by the same rules as a spreadsheet's own. */
export function Cells({
  columns,
  onStored,
}: {
  columns?: string[];
  onStored(url: string, isNamed: boolean): void;
}): ReactNode {
  const id = useId();
  const storing = useAction(async (given: File | string) => {
    const file = typeof given === "string" ? fileOf(given) : given;
    const { url, type } = await uploadMedia(file, file.name);
    if (!/csv|json|tab-separated/.test(type)) throw new Error(notTable);
    onStored(url, startWithNames(await file.text()));
  });
  return (
    <div className="cb-property">
      <label htmlFor={id}>Cells</label>
      <div className="cb-row">
        <input
          id={id}
          placeholder="Paste from a spreadsheet"
          value=""
          onChange={() => undefined}
          onPaste={({ clipboardData }) => storing.mutate(clipboardData.getData("text/plain"))}
        />
        <input
          type="file"
          accept=".csv,.tsv,.json,.txt"
          aria-label="A file of cells"
          onChange={({ target }) => target.files?.[0] && storing.mutate(target.files[0])}
        />
      </div>
      <small role="status">
        {columns?.length ? `Columns: ${columns.join(", ")}` : "Copy the headings too."}
      </small>
      <Problem error={storing.error} />
    </div>
  );
}

/** Files from the reader, and for the reader. Neither touches the server. */

import { type ReactNode, useState } from "react";
import { isRecord, member, toText } from "../stage/state/expression.ts";
import { say } from "../stage/words.ts";
import { Labelled, textOf, wired } from "./fields.tsx";
import type { ViewProps } from "./scope.ts";

const mostBytes = 100_000;

export function FileInput(props: ViewProps): ReactNode {
  const [problem, setProblem] = useState("");
  const take = async (input: HTMLInputElement): Promise<void> => {
    const [file] = input.files ?? [];
    if (!file) return;
    const message =
      file.size > mostBytes ? say("{name} is over 100 kB. Choose a smaller file.", { name: file.name }) : "";
    input.setCustomValidity(message);
    setProblem(message);
    if (message) return;
    const bytes = new Uint8Array(await file.arrayBuffer());
    const text = new TextDecoder(
      bytes[0] === 0xff ? "utf-16le" : bytes[0] === 0xfe ? "utf-16be" : "utf-8",
    ).decode(bytes);
    props.change({
      name: file.name,
      type: file.type,
      size: file.size,
      text: text.includes("\ufffd") ? new TextDecoder("windows-1252").decode(bytes) : text,
    });
  };
  return (
    <>
      <Labelled label={props.label}>
        <input type="file" accept={textOf(props.accept)} {...wired(props, take)} />
      </Labelled>
      <span role="alert">{problem}</span>
    </>
  );
}

/** The names of the columns, in the order that they first appear. An object lists keys such as "2020" first, and they are seldom first. */
export function columnsOf(rows: unknown[]): string[] {
  return [...new Set(rows.slice(0, 200).flatMap((row) => (isRecord(row) ? Object.keys(row) : [])))].sort(
    (a, b) => Number(/^\d+$/.test(a)) - Number(/^\d+$/.test(b)),
  );
}

/** Text that a spreadsheet would take for a formula gets an apostrophe, which keeps it text. */
export function toCsv(rows: unknown[]): string {
  const cell = (value: unknown): string => {
    const text = textOf(value) ?? "";
    return typeof value === "number"
      ? text
      : `"${(/^[\s]*[=+\-@]|^[\t\r]/.test(text) ? `'${text}` : text).replaceAll('"', '""')}"`;
  };
  const columns = columnsOf(rows);
  const lines =
    columns.length > 0
      ? [columns, ...rows.map((row) => columns.map((column) => member(row, column)))]
      : rows.map((row) => [row].flat());
  return `\ufeff${lines.map((line) => line.map(cell).join(",")).join("\r\n")}\r\n`;
}

export const safeUrl = (value: unknown): string | undefined =>
  typeof value === "string" &&
  /^(?:https:\/\/|data:(?:audio|video|image|text\/vtt)|(?![\w+.-]*:)[\w./])/.test(value)
    ? value
    : undefined;

function saveFile(name: string, content: BlobPart): void {
  const href = URL.createObjectURL(new Blob([content], { type: "application/octet-stream" }));
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 10_000);
}

export function Download({ label, filename, data, src }: ViewProps): ReactNode {
  const name = toText(filename ?? "download");
  const text = textOf(label) ?? say("Download {name}", { name });
  if (safeUrl(src)) {
    return (
      <a className="cb-action" href={safeUrl(src)} download={name}>
        {text}
      </a>
    );
  }
  const content = (): string =>
    typeof data === "string"
      ? data
      : Array.isArray(data) && /\.csv$/i.test(name)
        ? toCsv(data)
        : JSON.stringify(data ?? null, null, 2);
  return (
    <button type="button" className="cb-action" onClick={() => saveFile(name, content())}>
      {text}
    </button>
  );
}

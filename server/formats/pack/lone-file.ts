/** One page, or one React component, as the files of a pack. */

import { error } from "../../base/diagnostics.ts";
import { invalid, type Refusal } from "../../base/refusal.ts";
import { decodeText } from "../text.ts";
import type { Files } from "../zip/archive.ts";
import { parsePage } from "./references.ts";

type LoneKind = "html" | "jsx" | "tsx";

/** By the name or the media type that it came under. A ZIP is a ZIP under any. */
export function loneKindOf(bytes: Uint8Array, label = ""): LoneKind | undefined {
  const kind = /(?:\.|^text\/)(html?|jsx|tsx)\s*(?:;|$)/i.exec(label)?.[1]?.toLowerCase();
  return Buffer.from(bytes.subarray(0, 4)).includes("PK\x03\x04")
    ? undefined
    : ((kind === "htm" ? "html" : kind) as LoneKind | undefined);
}

const componentPage = `<!doctype html>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<script src="https://cdn.tailwindcss.com"></script>
<script>tailwind.config = { theme: { extend: { colors: {
  background: "#fff", foreground: "#0f172a", border: "#e2e8f0", input: "#e2e8f0", ring: "#94a3b8",
  primary: { DEFAULT: "#0f172a", foreground: "#f8fafc" }, secondary: { DEFAULT: "#f1f5f9", foreground: "#0f172a" },
  muted: { DEFAULT: "#f1f5f9", foreground: "#64748b" }, accent: { DEFAULT: "#f1f5f9", foreground: "#0f172a" },
  card: { DEFAULT: "#fff", foreground: "#0f172a" }, destructive: { DEFAULT: "#dc2626", foreground: "#fff" },
} } } }</script>
<div id="root"></div>
<script type="module" src="main.jsx"></script>
`;

const mount = (file: string): string => `import { createRoot } from "react-dom/client";
import App from "./${file}";

createRoot(document.getElementById("root")).render(<App />);
`;

/** What is added here counts among the version's files, so a change to it would turn a repeated upload into a conflict. */
export function filesOfLone(bytes: Uint8Array, kind: LoneKind): Files {
  const text = decodeText(bytes);
  const refuse = (code: string, message: string): Refusal =>
    invalid("invalid-pack", "The pack", [error(code, message)]);
  if (!text.trim() || /[\0-\b]|^\{\\rtf/.test(text.slice(0, 1000)))
    throw refuse(
      "not-code",
      `The file is ${text.trim() ? "not plain text" : "empty"}. Save the code from a text editor, and upload that.`,
    );
  if (kind === "html") return new Map([["index.html", bytes]]);
  const file = `App.${kind}`;
  const exportsOne = /\bexport\s+default\b|\bas\s+default\b/.test(text);
  if (!exportsOne && !/\bcreateRoot\s*\(/.test(text))
    throw refuse(
      "no-component",
      "The file has no default export. End it with a line such as: export default App;",
    );
  return new Map([
    ["index.html", Buffer.from(componentPage)],
    ["main.jsx", Buffer.from(exportsOne ? mount(file) : `import "./${file}";\n`)],
    [file, bytes],
  ]);
}

/** For the frame, which a screen reader names by it. */
export function titleOf(page: Uint8Array): string | undefined {
  const title = parsePage(decodeText(page.subarray(0, 20_000))).elements.find(
    ({ tagName }) => tagName === "title",
  )?.childNodes[0];
  return (
    (title && "value" in title && title.value.replace(/\s+/g, " ").trim().slice(0, 200).toWellFormed()) ||
    undefined
  );
}

/** One document while it is being converted. */
import type { Diagnostic } from "../../../schemas/diagnostic.ts";
import { warning } from "../../base/diagnostics.ts";
import type { Neighbours } from "./neighbours.ts";
import type { Dialect, Tree } from "./site.ts";

export interface ImportedFile {
  /** As the document's site has it. */
  name: string;
  url: string;
  bytes: Uint8Array;
}

export interface ImportedPack {
  name: string;
  version: string;
  /** Whether its script is the document's, as against ours round the document's data. */
  hasOwnCode: boolean;
  files: Map<string, Uint8Array>;
}

export interface Work {
  tree: Tree;
  neighbours: Neighbours;
  root: string;
  path: string;
  slug: string;
  dialect: Dialect;
  /** The document as it was typed, in which warnings find their lines. */
  typed: string;
  /** Its front matter, over its site's settings. */
  fields: Record<string, unknown>;
  /** How to mention each thing that has a label, and where a link to it leads. */
  labels: Map<string, { mention: string; anchor: string }>;
  notes: string[];
  /** Lines that no later step may touch. */
  kept: string[];
  /** The files being included, outermost first. */
  including: string[];
  /** Folders to look in besides the usual ones. */
  folders: string[];
  cites: boolean;
  files: Map<string, ImportedFile>;
  packs: ImportedPack[];
  diagnostics: Diagnostic[];
  /** Where the last warning about each piece of text was. */
  seen: Map<string, number>;
}

/** Stands in for code or maths, line by line. Its marks are noncharacters, which Unicode leaves to programs. */
export function keep(work: Work, text: string): string {
  return text
    .split("\n")
    .map((line) => `\ufdd0${work.kept.push(line) - 1}\ufdd1`)
    .join("\n");
}

export function restore(work: Work, text: string): string {
  return text.replace(/\ufdd0(\d+)\ufdd1/g, (_, index) => restore(work, work.kept[index] ?? ""));
}

const mostWarnings = 200;

/** `near` is text from the document. Said again, it means that text's next place. */
export function warn(work: Work, code: string, message: string, near = ""): void {
  if (work.diagnostics.length >= mostWarnings) return;
  const whole = restore(work, near).trim();
  const first = work.typed.includes(whole) ? whole : (whole.split("\n")[0] ?? "");
  const wanted = work.path.endsWith(".ipynb") ? JSON.stringify(first).slice(1, -1) : first;
  const after = (work.seen.get(wanted) ?? -1) + 1;
  const places = [
    work.typed.indexOf(wanted, after),
    work.typed.indexOf(wanted),
    work.typed.indexOf(wanted.slice(0, 12)),
    work.typed.indexOf(wanted.slice(-12)),
  ];
  const at = wanted ? places.find((place) => place >= 0) : undefined;
  if (at !== undefined) work.seen.set(wanted, at);
  const line = at === undefined ? undefined : work.typed.slice(0, at).split("\n").length;
  work.diagnostics.push(warning(code, restore(work, message), { file: work.path, line }));
}

export function noCounterpart(work: Work, what: string, near: string): void {
  warn(
    work,
    "no-counterpart",
    `Cuebook has nothing like ${what}, so only its words are kept. Check the text there.`,
    near,
  );
}

export function addNote(work: Work, text: string): string {
  const mark = `[^note-${work.notes.length + 1}]`;
  work.notes.push(`${mark}: ${text.trim().replace(/\s*\n\s*/g, " ")}`);
  return mark;
}

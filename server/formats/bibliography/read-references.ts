/** Reads BibTeX and CSL JSON. One bad entry costs only itself. */

import { type Reference, referenceSchema } from "../../../schemas/references.ts";
import { type Entry, linksOf, tidyEntry } from "./bibtex-fields.ts";

export interface Reading {
  references: Reference[];
  /** `line` counts from 0 at the start of the text. */
  problems: { message: string; line: number }[];
}

export function readItems(items: unknown): Reading {
  const reading: Reading = { references: [], problems: [] };
  [items].flat().forEach((item, index) => {
    const { data } = referenceSchema.safeParse(item);
    if (data) reading.references.push(data);
    else
      reading.problems.push({
        message: `Reference ${index + 1} has no "id". Give it one to cite it by.`,
        line: 0,
      });
  });
  return reading;
}

export async function readReferences(text: string): Promise<Reading> {
  if (!/^\s*[[{]/.test(text)) return readBibtex(text);
  try {
    return readItems(JSON.parse(text));
  } catch (error) {
    const message = `The bibliography is not valid CSL JSON (${(error as Error).message}). Mend it, or export it again.`;
    return { references: [], problems: [{ message, line: 0 }] };
  }
}

async function readBibtex(text: string): Promise<Reading> {
  const [{ plugins }] = await Promise.all([
    import("@citation-js/core"),
    import("@citation-js/plugin-bibtex"),
  ]);
  const reading: Reading = { references: [], problems: [] };
  const refuse = (start: string, line: number): void => {
    const message = `The BibTeX entry that starts "${start}" cannot be read. Check its braces and commas.`;
    reading.problems.push({ message, line });
  };
  // With the type given, the library never takes the text for an address to fetch.
  const split = (part: string): Entry[] => plugins.input.data(part, "@biblatex/text");
  let entries: Entry[] = [];
  try {
    entries = split(text);
  } catch {
    let [line, strings] = [0, ""];
    for (const part of text.split(/^(?=[ \t]*@)/m)) {
      try {
        entries.push(...split(strings + part));
        if (/^\s*@string/i.test(part)) strings += part;
      } catch {
        refuse(part.trim().split("\n")[0]?.slice(0, 60) ?? "", line);
      }
      line += part.split("\n").length - 1;
    }
  }
  const byLabel = new Map(entries.map((entry) => [entry.label, entry]));
  for (const entry of entries) {
    try {
      const parent = byLabel.get(String(entry.properties.crossref));
      const family = (parent ? [entry, parent] : [entry]).map(tidyEntry);
      const [item] = plugins.input.data<object[]>(family, "@biblatex/entries+list");
      reading.references.push(...readItems({ ...item, ...linksOf(entry), id: entry.label }).references);
    } catch {
      const before = text.slice(0, Math.max(0, text.indexOf(`${entry.label},`)));
      refuse(
        `@${entry.type}{${entry.label}`,
        reading.problems.length < 100 ? before.split("\n").length - 1 : 0,
      );
    }
  }
  if (reading.references.length + reading.problems.length === 0)
    reading.problems.push({ message: "The bibliography has no entries. Write BibTeX or CSL JSON.", line: 0 });
  return reading;
}

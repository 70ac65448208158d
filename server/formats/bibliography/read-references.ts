/** Reads BibTeX and CSL JSON. One bad entry costs only itself. */
import { type Reference, referenceSchema } from "../../../schemas/references.ts";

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
  // With the type forced, the library never takes the text for an address to fetch.
  const parse = (entries: string): Reference[] =>
    plugins.input
      .chain(entries, { forceType: "@biblatex/text", generateGraph: false })
      .flatMap((item) => readItems({ ...(item as object), id: Object(item)["citation-key"] }).references);
  const reading: Reading = { references: [], problems: [] };
  try {
    reading.references = parse(text);
  } catch {
    let [line, strings] = [0, ""];
    for (const entry of text.split(/^(?=[ \t]*@)/m)) {
      try {
        reading.references.push(...parse(strings + entry));
        if (/^\s*@string/i.test(entry)) strings += entry;
      } catch {
        const start = entry.trim().split("\n")[0]?.slice(0, 60);
        const message = `The BibTeX entry that starts "${start}" cannot be read. Check its braces and commas.`;
        reading.problems.push({ message, line });
      }
      line += entry.split("\n").length - 1;
    }
  }
  if (reading.references.length + reading.problems.length === 0)
    reading.problems.push({ message: "The bibliography has no entries. Write BibTeX or CSL JSON.", line: 0 });
  return reading;
}

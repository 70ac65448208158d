/** What is learned about a version after its upload: from its trial, and from readers' pages. */

import { inBatches } from "../../platform/database/batches.ts";
import type { Database, Tables } from "../../platform/database/tables.ts";

type Kind = Tables["pack_notes"]["kind"];

/** Anyone can send a report, so there is an end to how many different ones are kept. */
const most: Record<Kind, number> = { origin: 60, failure: 50, loaded: 2000 };

export function readNotes(
  db: Database,
  pack: string,
  version: string,
  kind: Kind,
): Promise<{ text: string; readers: number }[]> {
  return db
    .selectFrom("pack_notes")
    .select(["text", "readers"])
    .where((eb) => eb.and({ pack, version, kind }))
    .orderBy("readers", "desc")
    .orderBy("text")
    .execute();
}

export async function addNotes(
  db: Database,
  pack: string,
  version: string,
  kind: Kind,
  texts: string[],
  readers = 0,
): Promise<void> {
  if (texts.length === 0) return;
  const known = new Set((await readNotes(db, pack, version, kind)).map(({ text }) => text));
  for (const text of texts) if (known.size < most[kind]) known.add(text);
  for (const batch of inBatches([...new Set(texts)].filter((text) => known.has(text))))
    await db
      .insertInto("pack_notes")
      .values(batch.map((text) => ({ pack, version, kind, text, readers })))
      .onConflict((conflict) =>
        conflict
          .columns(["pack", "version", "kind", "text"])
          .doUpdateSet((eb) => ({ readers: eb("pack_notes.readers", "+", readers) })),
      )
      .execute();
}

import { EventEmitter } from "node:events";
import pLimit from "p-limit";
import type { Site } from "./site.ts";

/**
 * Gives `work` a site on which the ordinary operations all join one transaction. It is kept if `work` says so,
 * and only then do caches hear of it.
 */
export function atomically(site: Site, work: (inside: Site) => Promise<"keep" | "undo">): Promise<void> {
  const undo = new Error("The transaction is undone on purpose.");
  // Uploads wait for their turn and then for the database. The other order could deadlock with one.
  return site.intake(async () => {
    try {
      await site.db.transaction().execute(async (db) => {
        const joined = { execute: (inner: (same: typeof db) => unknown) => inner(db) };
        Object.assign(db, { transaction: () => joined });
        if ((await work({ ...site, db, intake: pLimit(1), changes: new EventEmitter() })) === "undo")
          throw undo;
      });
    } catch (error) {
      if (error === undo) return;
      throw error;
    }
    site.changes.emit("packs");
    site.changes.emit("articles");
  });
}

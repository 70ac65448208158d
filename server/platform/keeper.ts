import type { Context } from "hono";
import type { Database } from "./database/tables.ts";

/** A feature's part in keeping, exporting and erasing what the site holds. */
export interface Keeper {
  /** Its keys in the export of an account's data. */
  readAccount?(db: Database, userId: string): Promise<object>;
  /** When a reader erases their data, or an admin removes their account. */
  eraseAccount?(transaction: Database, userId: string): Promise<void>;
  /** Its lists in the export that are too long to hold, as pages of JSON texts. The browser may have no account. */
  listRecords?(db: Database, c: Context, actorId?: string): Record<string, AsyncIterable<string[]>>;
  /** Only at the reader's own request, and in as many transactions as it needs. */
  eraseRecords?(db: Database, c: Context, actorId?: string): Promise<void>;
  /** For the end of its page. `changes` must hear `comments` when it changes. */
  countComments?(db: Database, articleId: string): Promise<number>;
  /** For rows that no foreign key takes along. */
  eraseArticle?(transaction: Database, articleId: string): Promise<void>;
  addVersion?(transaction: Database, pack: string, version: string): Promise<void>;
  eraseVersion?(transaction: Database, pack: string, version: string): Promise<void>;
}

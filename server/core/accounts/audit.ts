import type { User } from "../../../schemas/accounts.ts";
import { timeId } from "../../platform/database/ids.ts";
import type { Database } from "../../platform/database/tables.ts";

/** Call it in the transaction that makes the change, so that neither is kept without the other. */
export async function audit(
  db: Database,
  actor: User,
  action: string,
  subject: string,
  detail = "",
): Promise<void> {
  await db
    .insertInto("audit")
    .values({ id: timeId(), actor_id: actor.id, actor: actor.name, action, subject, detail })
    .execute();
}

/** Keeps counts of readers in step with statements, so that a chart costs the same however many there are. */
import type { Statement } from "../../../schemas/statements.ts";
import { inBatches } from "../../platform/database/batches.ts";
import { takeLock } from "../../platform/database/facts.ts";
import type { Database, Tables } from "../../platform/database/tables.ts";
import { marksOf } from "./marks.ts";
import type { Mark } from "./tables.ts";

/** Take it before changing an article's marks. Articles share sixteen locks, to bound their number. */
export function lockTallies(transaction: Database, articleId: string): Promise<void> {
  return takeLock(transaction, `tallies ${articleId[0]}`);
}

export interface Batch {
  reader: string;
  statements: Statement[];
}

const keyOf = ({ reader, subject, measure }: Tables["marks"]): string => `${reader} ${subject} ${measure}`;

/** The greatest depth stands, and otherwise the latest value. */
export async function addMarks(transaction: Database, article_id: string, batches: Batch[]): Promise<void> {
  const made = batches.flatMap(({ reader, statements }) =>
    statements.flatMap((statement) =>
      marksOf(statement).map(({ subject, measure, value }) => ({
        article_id,
        reader,
        subject,
        measure,
        value,
        marked_at: statement.timestamp,
      })),
    ),
  );
  const keys = new Set(made.map(keyOf));
  const found = await transaction
    .selectFrom("marks")
    .selectAll()
    .where("article_id", "=", article_id)
    .where(
      "reader",
      "in",
      batches.map(({ reader }) => reader),
    )
    .where("subject", "in", [...new Set(made.map(({ subject }) => subject))])
    .execute();
  const before = found.filter((mark) => keys.has(keyOf(mark)));
  const standing = new Map(before.map((mark) => [keyOf(mark), mark]));
  for (const mark of made) {
    const known = standing.get(keyOf(mark)) ?? mark;
    const latest = known.marked_at > mark.marked_at ? known : mark;
    const value = mark.measure === "depth" ? Math.max(known.value, mark.value) : latest.value;
    standing.set(keyOf(mark), { ...latest, value });
  }
  const after = [...standing.values()];
  for (const part of inBatches(after))
    await transaction
      .insertInto("marks")
      .values(part)
      .onConflict((conflict) =>
        conflict.columns(["article_id", "reader", "subject", "measure"]).doUpdateSet((eb) => ({
          value: eb.ref("excluded.value"),
          marked_at: eb.ref("excluded.marked_at"),
        })),
      )
      .execute();
  await recount(transaction, article_id, before, after);
}

export async function recount(
  transaction: Database,
  article_id: string,
  removed: Mark[],
  added: Mark[],
): Promise<void> {
  const changes = new Map<string, Tables["tallies"]>();
  const count = ({ subject, measure, value }: Mark, step: number): void => {
    const key = `${subject} ${measure} ${value}`;
    changes.set(key, {
      article_id,
      subject,
      measure,
      value,
      readers: (changes.get(key)?.readers ?? 0) + step,
    });
  };
  for (const mark of removed) count(mark, -1);
  for (const mark of added) count(mark, 1);
  for (const batch of inBatches([...changes.values()].filter(({ readers }) => readers !== 0))) {
    await transaction
      .insertInto("tallies")
      .values(batch)
      .onConflict((conflict) =>
        conflict
          .columns(["article_id", "subject", "measure", "value"])
          .doUpdateSet((eb) => ({ readers: eb("tallies.readers", "+", eb.ref("excluded.readers")) })),
      )
      .execute();
  }
}

import type { Kysely } from "kysely";

export async function up({ schema }: Kysely<unknown>): Promise<void> {
  for (const name of ["name", "alt"])
    await schema
      .alterTable("media")
      .addColumn(name, "text", (column) => column.notNull().defaultTo(""))
      .execute();
}

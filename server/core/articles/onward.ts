import type { Onward, Pointer } from "../../formats/page/input.ts";
import type { Site } from "../../platform/site.ts";
import { leastReadersOf } from "./audience.ts";
import { selectListed } from "./listing.ts";
import { type ArticleRow, readFrontMatter } from "./queries.ts";

const mostSuggested = 2;

/** Where an article's page leads: its labels, its neighbours in a series, and others with its tags, else the newest. */
export async function findOnward(
  { db, keepers }: Pick<Site, "db" | "keepers">,
  article: ArticleRow,
): Promise<Onward> {
  const { id } = article;
  const own = await db
    .selectFrom("listings")
    .select(["place", "listed"])
    .where("article_id", "=", id)
    .executeTakeFirst();
  if (!own?.listed) return { labels: [], suggested: [] };
  const labels = await db
    .selectFrom("labels")
    .select(["kind", "key", "name"])
    .where("article_id", "=", id)
    .orderBy("position")
    .execute();
  const others = (...under: Onward["labels"]) =>
    selectListed(db, leastReadersOf(article), ...under)
      .where("id", "!=", id)
      .select(["slug", "front_matter"]);
  const toPointer = ({ slug, front_matter }: { slug: string; front_matter: string }): Pointer => {
    const { title, description, lang } = readFrontMatter(front_matter, slug);
    return { slug, title, description, lang };
  };

  const series = labels.find(({ kind }) => kind === "series");
  const beside = async (side: "<" | ">"): Promise<Pointer | undefined> => {
    const row =
      series &&
      (await others(series)
        .where("place", side, own.place)
        .orderBy("place", side === "<" ? "desc" : "asc")
        .limit(1)
        .executeTakeFirst());
    return row && toPointer(row);
  };
  const [previous, next] = [await beside("<"), await beside(">")];

  const tags = labels.filter(({ kind }) => kind === "tags");
  const suggested = new Map<string, Pointer>();
  for (const under of tags.length > 0 ? [tags, []] : [[]])
    for (const row of await others(...under)
      .orderBy("place", "desc")
      .limit(mostSuggested + 2)
      .execute())
      if (row.slug !== previous?.slug && row.slug !== next?.slug) suggested.set(row.slug, toPointer(row));

  const comments = await keepers.find((keeper) => keeper.countComments)?.countComments?.(db, id);
  return { labels, previous, next, suggested: [...suggested.values()].slice(0, mostSuggested), comments };
}

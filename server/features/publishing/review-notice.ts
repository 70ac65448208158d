import type { User } from "../../../schemas/accounts.ts";
import { say } from "../../../viewer/stage/words.ts";
import { publicUrl } from "../../base/settings.ts";
import { holds } from "../../core/accounts/actor.ts";
import { notify } from "../../core/accounts/notices.ts";
import { toUser } from "../../core/accounts/users.ts";
import type { ArticleRow } from "../../core/articles/queries.ts";
import { readFrontMatter, requireRevision } from "../../core/articles/queries.ts";
import type { Site } from "../../platform/site.ts";

export async function notifyAuthors(site: Site, article: ArticleRow, from: User): Promise<void> {
  const { front_matter } = await requireRevision(site.db, article, article.latest_revision);
  const { title } = readFrontMatter(front_matter, article.slug);
  const staff = await site.db
    .selectFrom("users")
    .selectAll()
    .where("roles", "!=", "[]")
    .where("id", "!=", from.id)
    .execute();
  for (const user of staff.map(toUser).filter((one) => holds(one, "author")))
    await notify(site, user, { topic: "reviews" }, () => ({
      subject: say("Please review “{title}”", { title }),
      body: say("{name} asks you to read this draft, and to publish it.", { name: from.name }),
      action: {
        label: say("Open the draft"),
        url: `${publicUrl(site.settings)}/admin/articles/${article.slug}`,
      },
    }));
}

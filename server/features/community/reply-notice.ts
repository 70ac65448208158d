import type { User } from "../../../schemas/accounts.ts";
import { say } from "../../../viewer/stage/words.ts";
import { publicUrl } from "../../base/settings.ts";
import { notify } from "../../core/accounts/notices.ts";
import { findUser } from "../../core/accounts/users.ts";
import { mayRead, readerOf } from "../../core/articles/audience.ts";
import type { LiveArticle } from "../../core/articles/live.ts";
import type { Site } from "../../platform/site.ts";
import type { PostRow } from "./tables.ts";

/** Nobody is told of their own reply, or of one in an article that they may no longer read. */
export async function notifyOfReply(
  site: Site,
  { article, frontMatter: { title, lang } }: LiveArticle,
  toId: string,
  from: User,
  reply: PostRow,
): Promise<void> {
  const to = toId !== from.id && (await findUser(site.db, toId));
  if (!to || !mayRead(await readerOf(site.db, to), article)) return;
  await notify(site, to, { topic: "replies", lang }, () => ({
    subject: say("A reply to your comment on “{title}”", { title }),
    body:
      from.roles.length > 0
        ? say("{name}, of the staff, wrote:", { name: from.name })
        : say("A reader, {name}, wrote:", { name: from.name }),
    quotation: reply.body,
    action: {
      label: say("Read the reply"),
      url: `${publicUrl(site.settings)}/articles/${article.slug}#cb-discuss-${reply.id}`,
    },
  }));
}

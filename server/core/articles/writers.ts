import type { MiddlewareHandler } from "hono";
import { Refusal } from "../../base/refusal.ts";
import type { Env } from "../../platform/http/api.ts";
import { type Actor, type Doorkeeper, holds, identify, requireRole } from "../accounts/actor.ts";
import { type ArticleRow, findArticle } from "./queries.ts";

/** Lets through authors, and a contributor to an article of their own or a slug that is free. */
export function allowWriter(site: Doorkeeper): MiddlewareHandler<Env> {
  return async (c, next) => {
    const actor = requireRole(await identify(site, c), "author", "contributor");
    const slug = c.req.param("slug");
    requireOwn(actor, slug && !holds(actor, "author") ? await findArticle(site.db, slug) : undefined);
    c.set("actor", actor);
    await next();
  };
}

export function requireOwn(actor: Actor, article: ArticleRow | undefined): void {
  if (!article || holds(actor, "author") || article.created_by === actor.id) return;
  throw new Refusal(
    403,
    "forbidden",
    "A contributor can open only their own articles. Choose another slug, or ask an admin for the author role.",
  );
}

/** For whatever changes what readers get. */
export function requirePublisher(actor: Actor): void {
  if (holds(actor, "author")) return;
  throw new Refusal(
    403,
    "forbidden",
    'A contributor cannot change what readers get. Save it with "status": "draft", and ask for a review.',
  );
}

import type { ReactNode } from "react";
import type { Article } from "../../../schemas/articles.ts";
import { Badge } from "./page.tsx";

/** Who can see an article, and whether that is its newest text. */
export function Standing({
  revision,
  liveRevision,
  access,
  groups,
}: Pick<Article, "revision" | "liveRevision" | "access" | "groups">): ReactNode {
  if (liveRevision === null) return <Badge>Draft</Badge>;
  return (
    <>
      <Badge tone="good">
        {access === "members" ? `Published for ${groups.join(", ") || "members"}` : "Published"}
      </Badge>
      {revision !== liveRevision && <Badge tone="caution">Newer draft</Badge>}
    </>
  );
}

import type { ReactNode } from "react";
import type { Article } from "../../../schemas/articles.ts";
import { Badge } from "./page.tsx";

/** Who can see an article, and whether that is its newest text. */
export function Standing({
  revision,
  liveRevision,
  access,
}: Pick<Article, "revision" | "liveRevision" | "access">): ReactNode {
  if (liveRevision === null) return <Badge>Draft</Badge>;
  return (
    <>
      <Badge tone="good">{access === "members" ? "Published for members" : "Published"}</Badge>
      {revision !== liveRevision && <Badge tone="caution">Newer draft</Badge>}
    </>
  );
}

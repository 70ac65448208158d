import type { ReactNode } from "react";
import type { ArticleSummary } from "../../../schemas/articles.ts";
import { Badge, When } from "./page.tsx";

/** Who can see an article, whether that is its newest text, and what is waiting. */
export function Standing({
  revision,
  liveRevision,
  access,
  groups,
  scheduled,
  reviewAsked,
}: Omit<ArticleSummary, "updatedAt" | "savedBy">): ReactNode {
  const newest = scheduled?.revision ?? liveRevision;
  return (
    <>
      {newest === null && <Badge>Draft</Badge>}
      {liveRevision && (
        <Badge tone="good">
          {access === "members" ? `Published for ${groups.join(", ") || "members"}` : "Published"}
        </Badge>
      )}
      {scheduled && (
        <Badge tone="good">
          Due <When at={scheduled.at} />
        </Badge>
      )}
      {newest && revision !== newest && <Badge tone="caution">Newer draft</Badge>}
      {reviewAsked && <Badge tone="caution">Review asked</Badge>}
    </>
  );
}

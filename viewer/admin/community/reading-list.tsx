import { type ReactNode, useState } from "react";
import type { Bookmark } from "../../../schemas/community.ts";
import { api, usePaged } from "../parts/api.ts";
import { Rows } from "../parts/loaded.tsx";
import { Page, When } from "../parts/page.tsx";
import { ActionButton, Filter } from "./parts.tsx";

export function ReadingList(): ReactNode {
  const [shown, setShown] = useState<"false" | "true">("false");
  return (
    <Page title="Reading list">
      <Filter choices={{ false: "To read", true: "Finished" }} value={shown} onChange={setShown} />
      <Rows
        query={usePaged<Bookmark>(`/bookmarks?finished=${shown}`, "bookmarks")}
        empty={
          shown === "true"
            ? "You have marked nothing as finished."
            : "Nothing to read. Press Bookmark in an article to keep your place."
        }
      >
        {({ slug, title, anchor, finished, savedAt }) => (
          <li key={slug}>
            <div>
              <a className="cb-name" href={`/articles/${slug}${anchor && `#${encodeURIComponent(anchor)}`}`}>
                {title}
              </a>
              <small>
                <When at={savedAt} />
              </small>
            </div>
            <div className="cb-row">
              <ActionButton
                label={finished ? "Read again" : "Mark finished"}
                act={() => api("PUT", `/articles/${slug}/bookmark`, { finished: !finished })}
              />
              <ActionButton label="Remove" act={() => api("DELETE", `/articles/${slug}/bookmark`)} />
            </div>
          </li>
        )}
      </Rows>
    </Page>
  );
}

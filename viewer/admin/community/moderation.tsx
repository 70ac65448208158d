import { type ReactNode, useState } from "react";
import type { Ban, Review } from "../../../schemas/community.ts";
import { api, usePaged } from "../parts/api.ts";
import { DialogButton } from "../parts/dialog.tsx";
import { Check, Field, Form } from "../parts/form.tsx";
import { Rows } from "../parts/loaded.tsx";
import { Badge, Page, Panel } from "../parts/page.tsx";
import { ActionButton, Filter, Words } from "./parts.tsx";

const views = { reported: "Reported", hidden: "Hidden", all: "All" };
const empty = {
  reported: "No reports are waiting.",
  hidden: "Nothing is hidden.",
  all: "Nobody has posted yet.",
};

export function Moderation(): ReactNode {
  const [view, setView] = useState<keyof typeof views>("reported");
  return (
    <Page title="Moderation">
      <Filter choices={views} value={view} onChange={setView} />
      <Rows query={usePaged<Review>(`/moderation/posts?show=${view}`, "posts")} empty={empty[view]}>
        {(post) => <Row key={post.id} {...post} />}
      </Rows>
      <Panel title="Banned">
        <Rows query={usePaged<Ban>("/moderation/bans", "bans")} empty="Nobody is banned.">
          {({ id, name, reason }) => (
            <li key={id}>
              <div>
                <b>{name}</b>
                <small>{reason}</small>
              </div>
              <ActionButton label="Lift ban" act={() => api("DELETE", `/moderation/bans/${id}`)} />
            </li>
          )}
        </Rows>
      </Panel>
    </Page>
  );
}

function Row(post: Review): ReactNode {
  const { id, state, title, article, writer, writerId, reasons } = post;
  const hide = (hidden: boolean) => () => api("PUT", `/moderation/posts/${id}`, { hidden });
  const ban = ({ reason, hidePosts }: Record<string, string>) =>
    api("PUT", `/moderation/bans/${writerId}`, { reason, hidePosts: Boolean(hidePosts) });
  return (
    <li className="cb-post">
      <div>
        {article ? (
          <a href={`/articles/${article}#cb-discuss-${id}`}>Comment on {article}</a>
        ) : (
          <b>Request: {title}</b>
        )}
        <Words {...post} />
        {reasons.length > 0 && (
          <p>
            <Badge tone="caution">{reasons.length === 1 ? "1 report" : `${reasons.length} reports`}</Badge>{" "}
            {[...new Set(reasons)].filter(Boolean).join(" · ")}
          </p>
        )}
        <div className="cb-row">
          <ActionButton label={state === "hidden" ? "Unhide" : "Hide"} act={hide(state !== "hidden")} />
          {reasons.length > 0 && <ActionButton label="Dismiss reports" act={hide(state === "hidden")} />}
          {writerId && (
            <DialogButton label="Ban writer" title={`Ban ${writer}?`} className="cb-danger">
              {(close) => (
                <Form submit="Ban" danger onSubmit={(fields) => ban(fields).then(close)}>
                  <p>They can still read, but not post, react, vote or report.</p>
                  <Field
                    label="Reason"
                    name="reason"
                    maxLength={300}
                    required={false}
                    hint="They are shown this."
                  />
                  <Check name="hidePosts">Hide all that they have posted</Check>
                </Form>
              )}
            </DialogButton>
          )}
        </div>
      </div>
    </li>
  );
}

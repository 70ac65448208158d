import { type ReactNode, useId, useState } from "react";
import type { FeatureRequest, RequestStatus } from "../../../schemas/community.ts";
import { api, usePaged } from "../parts/api.ts";
import { Problem } from "../parts/diagnostics.tsx";
import { ConfirmButton, DialogButton } from "../parts/dialog.tsx";
import { Field, Form, useAction } from "../parts/form.tsx";
import { Rows } from "../parts/loaded.tsx";
import { Badge, Page } from "../parts/page.tsx";
import { useUser } from "../parts/session.ts";
import { Filter, Words } from "./parts.tsx";

const statuses: Record<RequestStatus, string> = {
  open: "Open",
  planned: "Planned",
  started: "Started",
  done: "Done",
  declined: "Declined",
};
const views = { votes: "Most wanted", newest: "Newest", ...statuses };

export function Board(): ReactNode {
  const [view, setView] = useState<keyof typeof views>("votes");
  const create = (
    <DialogButton label="New request" className="cb-primary">
      {(close) => <RequestForm onSave={(fields) => api("POST", "/requests", fields).then(close)} />}
    </DialogButton>
  );
  return (
    <Page title="Feature requests" actions={create}>
      <Filter choices={views} value={view} onChange={setView} />
      <Rows
        query={usePaged<FeatureRequest>(
          `/requests?${view in statuses ? "status" : "order"}=${view}`,
          "requests",
        )}
        empty={
          view in statuses
            ? "No request has this status."
            : "Nobody has asked for anything yet. Start with New request."
        }
      >
        {(request) => <Row key={request.id} {...request} />}
      </Rows>
    </Page>
  );
}

function RequestForm({
  title,
  body,
  onSave,
}: Partial<FeatureRequest> & { onSave(fields: object): Promise<unknown> }): ReactNode {
  const id = useId();
  return (
    <Form submit="Save request" onSubmit={onSave}>
      <Field label="Title" name="title" maxLength={120} defaultValue={title} />
      <div className="cb-field">
        <label htmlFor={id}>Details</label>
        <textarea id={id} name="body" rows={5} maxLength={5000} defaultValue={body} />
        <small>Markdown works. Anyone can read this, and your name.</small>
      </div>
    </Form>
  );
}

function Row(request: FeatureRequest): ReactNode {
  const { id, title, status, votes, voted, mine } = request;
  const path = `/requests/${id}`;
  const { holds } = useUser();
  const change = useAction(([part, body]: [string, object]) => api("PUT", `${path}/${part}`, body));
  return (
    <li className="cb-post">
      <button
        type="button"
        className="cb-vote"
        aria-pressed={voted}
        aria-label={`${votes} ${votes === 1 ? "vote" : "votes"} for ${title}`}
        onClick={() => change.mutate(["vote", { on: !voted }])}
      >
        <b>{votes}</b> {votes === 1 ? "vote" : "votes"}
      </button>
      <div>
        <b>{title}</b>{" "}
        <Badge
          tone={status === "done" ? "good" : ["planned", "started"].includes(status) ? "caution" : undefined}
        >
          {statuses[status]}
        </Badge>
        <Words {...request} />
        <div className="cb-row">
          {holds("moderator") && (
            <select
              aria-label={`Status of ${title}`}
              value={status}
              onChange={({ target }) => change.mutate(["status", { status: target.value }])}
            >
              {Object.entries(statuses).map(([value, label]) => (
                <option key={value} value={value}>
                  {label}
                </option>
              ))}
            </select>
          )}
          {mine ? (
            <>
              <DialogButton label="Edit" title="Edit your request">
                {(close) => (
                  <RequestForm {...request} onSave={(fields) => api("PUT", path, fields).then(close)} />
                )}
              </DialogButton>
              <ConfirmButton
                label="Delete"
                title="Delete your request?"
                onConfirm={() => api("DELETE", path)}
              >
                Its votes go with it.
              </ConfirmButton>
            </>
          ) : (
            <DialogButton label="Report" title="Report this request" className="cb-link">
              {() => (
                <Form
                  submit="Send report"
                  done="Reported. A moderator will look at it."
                  onSubmit={(fields) => api("POST", `/posts/${id}/flags`, fields)}
                >
                  <Field label="What is wrong with it?" name="reason" maxLength={300} required={false} />
                </Form>
              )}
            </DialogButton>
          )}
        </div>
        <Problem error={change.error} />
      </div>
    </li>
  );
}

import type { ReactNode } from "react";
import type { Outbox } from "../../../schemas/statements.ts";
import { api, useApi } from "../parts/api.ts";
import { Form } from "../parts/form.tsx";
import { Panel, When } from "../parts/page.tsx";

/** The state of the outbox, for admins of a site that has a record store. */
export function Forwarding(): ReactNode {
  const { data } = useApi<Outbox>("/outbox");
  if (!data?.forwarding) return null;
  const { waiting, refused, refusals, problem, retryAt } = data;
  return (
    <Panel title="Record store">
      <p>
        Across the site, {waiting.toLocaleString()} waiting to be forwarded and {refused.toLocaleString()}{" "}
        refused.
      </p>
      {problem && (
        <p className="cb-problem">
          {problem}{" "}
          {retryAt && (
            <>
              Next try: <When at={retryAt} />.
            </>
          )}
        </p>
      )}
      {refusals.map(({ id, reason }) => (
        <p key={id} className="cb-quiet">
          <code>{id}</code> {reason}
        </p>
      ))}
      {(problem || refused > 0) && <Form submit="Retry now" onSubmit={() => api("POST", "/outbox/retry")} />}
    </Panel>
  );
}

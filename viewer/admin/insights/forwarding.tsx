import { type ReactNode, useState } from "react";
import type { Outbox } from "../../../schemas/statements.ts";
import { api, useApi } from "../parts/api.ts";
import { DialogButton } from "../parts/dialog.tsx";
import { Field, Form } from "../parts/form.tsx";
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
      <DialogButton label="Send again" title="Send statements again">
        {() => <Resend />}
      </DialogButton>
    </Panel>
  );
}

function Resend(): ReactNode {
  const [queued, setQueued] = useState(0);
  const onSubmit = async ({ from, to }: Record<string, string>): Promise<void> => {
    const end = new Date(`${to}T00:00`);
    end.setDate(end.getDate() + 1);
    setQueued(
      (await api<{ queued: number }>("POST", "/outbox/resend", { from: new Date(`${from}T00:00`), to: end }))
        .queued,
    );
  };
  return (
    <Form submit="Send" done={`${queued.toLocaleString()} queued.`} onSubmit={onSubmit}>
      <p>All that the site recorded on these days is forwarded. A store keeps one copy of each.</p>
      <Field label="First day" name="from" type="date" />
      <Field label="Last day" name="to" type="date" />
    </Form>
  );
}

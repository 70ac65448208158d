import type { ReactNode } from "react";
import { forgetLocally } from "../../community/forget-locally.ts";
import { api } from "../parts/api.ts";
import { DialogButton } from "../parts/dialog.tsx";
import { Check, Form } from "../parts/form.tsx";
import { Panel } from "../parts/page.tsx";
import { leave } from "../parts/session.ts";

async function erase({ account }: Record<string, string>): Promise<void> {
  forgetLocally();
  await api("DELETE", `/reader/data?account=${Boolean(account)}`);
  if (account) leave();
}

export function OwnData(): ReactNode {
  return (
    <Panel title="Your data">
      <p className="cb-quiet">
        Your comments, reactions, bookmarks, requests, votes, reports and saved state, and the record of what
        you have read and answered.
      </p>
      <div className="cb-row">
        <a href="/api/reader/data">Download my data</a>
        <DialogButton label="Erase my data" title="Erase your data?" className="cb-danger">
          {() => (
            <Form submit="Erase for good" danger done="Erased." onSubmit={erase}>
              <p>
                This cannot be undone. Other people's replies stay, and so do records that were forwarded to a
                learning record store.
              </p>
              <Check name="account">Remove my account too</Check>
            </Form>
          )}
        </DialogButton>
      </div>
    </Panel>
  );
}

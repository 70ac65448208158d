import { type ReactNode, useState } from "react";
import type { Token } from "../../../schemas/accounts.ts";
import { api, usePaged } from "../parts/api.ts";
import { Copyable } from "../parts/copyable.tsx";
import { ConfirmButton } from "../parts/dialog.tsx";
import { Field, Form, NewPassword } from "../parts/form.tsx";
import { Rows } from "../parts/loaded.tsx";
import { Page, Panel, When } from "../parts/page.tsx";
import { leave, roleNames, useUser } from "../parts/session.ts";
import { MailChoices } from "./mail-choices.tsx";
import { OwnData } from "./own-data.tsx";

export function Account(): ReactNode {
  const { name, email, roles } = useUser();
  const held = Object.entries(roleNames).filter(([role]) => roles.some((one) => one === role));
  const signOut = (
    <button type="button" onClick={() => api("DELETE", "/session").finally(leave)}>
      Sign out
    </button>
  );
  return (
    <Page title={name} actions={signOut}>
      <p className="cb-quiet">
        {email} · {held.map(([, label]) => label).join(", ") || "Reader"}
      </p>
      <div className="cb-halves">
        {roles.length > 0 && <Tokens />}
        <Panel title="Name">
          <Form
            submit="Change name"
            done="Changed."
            onSubmit={(fields) => api("PUT", "/account/name", fields)}
          >
            <Field
              label="Shown to others"
              name="name"
              autoComplete="name"
              maxLength={120}
              defaultValue={name}
            />
          </Form>
        </Panel>
        <Panel title="Password">
          <Form
            submit="Change password"
            done="Changed. Your other devices are signed out."
            onSubmit={(fields) => api("PUT", "/account/password", fields)}
          >
            <Field
              label="Present password"
              name="currentPassword"
              type="password"
              autoComplete="current-password"
            />
            <NewPassword label="New password" />
          </Form>
        </Panel>
        <MailChoices />
        <OwnData />
      </div>
    </Page>
  );
}

function Tokens(): ReactNode {
  const [made, setMade] = useState<Token>();
  return (
    <Panel title="API tokens">
      <p className="cb-quiet">
        A token lets a script use <a href="/api/openapi.json">the API</a> with your roles.
      </p>
      <Rows query={usePaged<Token>("/account/tokens", "tokens")} empty="You have no tokens.">
        {({ id, name, createdAt }) => (
          <li key={id}>
            <div>
              <b>{name}</b>
              <small>
                {made?.id === id ? "Copy it now: it is not shown again." : <When at={createdAt} />}
              </small>
              {made?.id === id && <Copyable label="the token" text={made.token ?? ""} />}
            </div>
            <ConfirmButton
              label="Revoke"
              title={`Revoke ${name}?`}
              onConfirm={() => api("DELETE", `/account/tokens/${id}`)}
            >
              Scripts that use it will stop working at once.
            </ConfirmButton>
          </li>
        )}
      </Rows>
      <Form
        submit="Create token"
        onSubmit={async (fields) => setMade(await api("POST", "/account/tokens", fields))}
      >
        <Field label="What it is for" name="name" maxLength={120} />
      </Form>
    </Panel>
  );
}

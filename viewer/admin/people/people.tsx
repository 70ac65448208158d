import { type ReactNode, useState } from "react";
import type { Link, Role, Session, User } from "../../../schemas/accounts.ts";
import { api, useApi, usePaged } from "../parts/api.ts";
import { Problem } from "../parts/diagnostics.tsx";
import { ConfirmButton, DialogButton } from "../parts/dialog.tsx";
import { Check, Field, Form, Search, useAction } from "../parts/form.tsx";
import { Rows } from "../parts/loaded.tsx";
import { Badge, Page, Panel, When } from "../parts/page.tsx";
import { roleNames } from "../parts/session.ts";
import { Groups } from "./groups.tsx";
import { LinkForm } from "./link-form.tsx";

export function People(): ReactNode {
  const [search, setSearch] = useState("");
  const mail = useApi<Session>("/session").data?.mail;
  const invite = (
    <DialogButton label="Invite" title="Invite someone" className="cb-primary">
      {() => (
        <LinkForm
          path="/invitations"
          toBody={(data) => ({ email: data.get("email") || undefined, roles: data.getAll("roles") })}
        >
          <Field
            label="Email"
            name="email"
            type="email"
            required={false}
            hint={`Leave it empty to let them choose. ${mail ? "An address is sent the link." : "No mail is sent."}`}
          />
          <Roles held={["author"]} />
        </LinkForm>
      )}
    </DialogButton>
  );
  return (
    <Page title="People" actions={invite}>
      <Search label="Find a person" value={search} onChange={setSearch} />
      <Rows query={usePaged<User>(`/users?q=${encodeURIComponent(search)}`, "users")} empty="Nobody matches.">
        {(user) => <Person key={user.id} {...user} />}
      </Rows>
      <Groups />
      <Invitations />
    </Page>
  );
}

function Person({ id, name, email, roles }: User): ReactNode {
  return (
    <li>
      <div>
        <b>{name}</b> <RoleBadges roles={roles} />
        <small>{email}</small>
      </div>
      <div className="cb-row">
        <DialogButton label="Roles" title={`Roles of ${name}`}>
          {(close) => (
            <Form
              submit="Save"
              onSubmit={(_, data) =>
                api("PUT", `/users/${id}/roles`, { roles: data.getAll("roles") }).then(close)
              }
            >
              <Roles held={roles} />
            </Form>
          )}
        </DialogButton>
        <DialogButton label="Rename" title={`Rename ${name}`}>
          {(close) => (
            <Form submit="Save" onSubmit={(fields) => api("PUT", `/users/${id}/name`, fields).then(close)}>
              <Field label="Name" name="name" maxLength={120} defaultValue={name} />
            </Form>
          )}
        </DialogButton>
        <DialogButton label="Reset password">
          {() => (
            <LinkForm path={`/users/${id}/reset-link`}>
              <p>Whoever has the link can choose a new password for {name}.</p>
            </LinkForm>
          )}
        </DialogButton>
        <ConfirmButton
          label="Remove"
          title={`Remove ${name}?`}
          onConfirm={() => api("DELETE", `/users/${id}`)}
        >
          Their account and tokens are deleted. Their articles and packs stay.
        </ConfirmButton>
      </div>
    </li>
  );
}

function RoleBadges({ roles }: { roles: Role[] }): ReactNode {
  return roles.length === 0 ? (
    <Badge>Reader</Badge>
  ) : (
    roles.map((role) => role !== "reader" && <Badge key={role}>{roleNames[role]}</Badge>)
  );
}

function Roles({ held }: { held: string[] }): ReactNode {
  return (
    <fieldset>
      <legend>Roles, besides reader</legend>
      {Object.entries(roleNames).map(([role, label]) => (
        <Check key={role} name="roles" value={role} defaultChecked={held.includes(role)}>
          {label}
        </Check>
      ))}
    </fieldset>
  );
}

function Invitations(): ReactNode {
  const invitations = useApi<{ invitations: Link[] }>("/invitations").data?.invitations ?? [];
  const revoke = useAction((id: string) => api("DELETE", `/invitations/${id}`));
  if (invitations.length === 0) return null;
  return (
    <Panel title="Open invitations">
      <Problem error={revoke.error} />
      <ul className="cb-rows">
        {invitations.map(({ id, email, roles, expiresAt }) => (
          <li key={id}>
            <div>
              <b>{email ?? "Anyone with the link"}</b> <RoleBadges roles={roles} />
              <small>
                Until <When at={expiresAt} />
              </small>
            </div>
            <button type="button" onClick={() => revoke.mutate(id)}>
              Revoke
            </button>
          </li>
        ))}
      </ul>
    </Panel>
  );
}

import type { ReactNode } from "react";
import { useState } from "react";
import type { Group, User } from "../../../schemas/accounts.ts";
import { api, usePaged } from "../parts/api.ts";
import { Problem } from "../parts/diagnostics.tsx";
import { ConfirmButton, DialogButton } from "../parts/dialog.tsx";
import { Field, Form, Search, useAction } from "../parts/form.tsx";
import { Rows } from "../parts/loaded.tsx";
import { Panel, When } from "../parts/page.tsx";
import { LinkForm } from "./link-form.tsx";

const pathOf = ({ id }: Group): string => `/groups/${encodeURIComponent(id)}`;

export function Groups(): ReactNode {
  const create = (
    <DialogButton label="New group">
      {(close) => (
        <Form submit="Create group" onSubmit={(fields) => api("POST", "/groups", fields).then(close)}>
          <Field label="Name" name="name" maxLength={120} hint="Such as a class and its year." />
        </Form>
      )}
    </DialogButton>
  );
  return (
    <Panel title="Groups" actions={create}>
      <Rows
        query={usePaged<Group>("/groups", "groups")}
        empty="An article can be kept to a group, such as a class. People join one with its link."
      >
        {(group) => <GroupRow key={group.id} {...group} />}
      </Rows>
    </Panel>
  );
}

function GroupRow(group: Group): ReactNode {
  const { name, members, openUntil } = group;
  const path = pathOf(group);
  return (
    <li>
      <div>
        <b>{name}</b>
        <small>
          {members === 1 ? "1 member" : `${members} members`}
          {openUntil && (
            <>
              {" "}
              · Open until <When at={openUntil} />
            </>
          )}
        </small>
      </div>
      <div className="cb-row">
        <DialogButton label="Members" title={`Members of ${name}`} wide>
          {() => <Members {...group} />}
        </DialogButton>
        <DialogButton label="Joining link" title={`Joining link for ${name}`}>
          {() => (
            <LinkForm path={`${path}/link`}>
              <p>
                Whoever has the link can join, and create an account even if sign-up is closed. Any earlier
                link stops working.
              </p>
            </LinkForm>
          )}
        </DialogButton>
        {openUntil && (
          <ConfirmButton
            label="End link"
            title={`Close ${name}?`}
            onConfirm={() => api("DELETE", `${path}/link`)}
          >
            Nobody else can join. Its members stay.
          </ConfirmButton>
        )}
        <ConfirmButton label="Delete" title={`Delete ${name}?`} onConfirm={() => api("DELETE", path)}>
          Its members keep their accounts. Its articles stay closed until you choose other readers for them.
        </ConfirmButton>
      </div>
    </li>
  );
}

function Members(group: Group): ReactNode {
  const [search, setSearch] = useState("");
  const change = useAction(({ id }: User) =>
    api(search ? "PUT" : "DELETE", `${pathOf(group)}/members/${id}`).then(() => setSearch("")),
  );
  const query = new URLSearchParams(search ? { q: search } : { group: group.id });
  return (
    <>
      <Search label="Find someone to add" value={search} onChange={setSearch} />
      <Problem error={change.error} />
      <Rows
        key={String(Boolean(search))}
        query={usePaged<User>(`/users?${query}`, "users")}
        empty={search ? "Nobody matches." : "Nobody has joined yet."}
      >
        {(user) => (
          <li key={user.id}>
            <div>
              <b>{user.name}</b>
              <small>{user.email}</small>
            </div>
            <button type="button" onClick={() => change.mutate(user)}>
              {search ? "Add" : "Take out"}
            </button>
          </li>
        )}
      </Rows>
    </>
  );
}

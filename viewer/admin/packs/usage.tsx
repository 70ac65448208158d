import type { ReactNode } from "react";
import type { PackUsage } from "../../../schemas/packs.ts";
import { api } from "../parts/api.ts";
import { ConfirmButton, DialogButton } from "../parts/dialog.tsx";
import { Field, Form } from "../parts/form.tsx";
import { Panel } from "../parts/page.tsx";

export function UsedBy({ articles }: Pick<PackUsage, "articles">): ReactNode {
  return (
    <Panel title="Used by">
      {articles.length === 0 && <p className="cb-quiet">No article uses it yet.</p>}
      <ul className="cb-rows cb-tight">
        {articles.map(({ slug, title, published, versions }) => (
          <li key={slug}>
            <a href={`${published ? "" : "/admin"}/articles/${slug}`}>{title}</a>
            <small>{[...versions, ...(published ? [] : ["draft"])].join(", ")}</small>
          </li>
        ))}
      </ul>
    </Panel>
  );
}

export function Owners({
  name: pack,
  owners,
  owns,
}: Pick<PackUsage, "owners"> & { name: string; owns: boolean }): ReactNode {
  const add = owns && (
    <DialogButton label="Add" title="Add an owner">
      {(close) => (
        <Form
          submit="Add owner"
          onSubmit={(fields) => api("POST", `/packs/${pack}/owners`, fields).then(close)}
        >
          <Field label="Email of a pack developer" name="email" type="email" />
        </Form>
      )}
    </DialogButton>
  );
  return (
    <Panel title="Owners" actions={add}>
      {owners.length === 0 && <p className="cb-quiet">Only admins can add versions.</p>}
      <ul className="cb-rows cb-tight">
        {owners.map(({ id, name }) => (
          <li key={id}>
            {name}
            {owns && (
              <ConfirmButton
                label="Remove"
                title={`Remove ${name}?`}
                onConfirm={() => api("DELETE", `/packs/${pack}/owners/${id}`)}
              >
                They will no longer be able to add versions to {pack}.
              </ConfirmButton>
            )}
          </li>
        ))}
      </ul>
    </Panel>
  );
}

import type { ReactNode } from "react";
import type { PreviewLink } from "../../../schemas/drafts.ts";
import { api, useApi } from "../parts/api.ts";
import { Copyable } from "../parts/copyable.tsx";
import { Problem } from "../parts/diagnostics.tsx";
import { useAction } from "../parts/form.tsx";
import { When } from "../parts/page.tsx";
import type { Draft } from "./draft.ts";

export function PreviewLinks({ draft }: { draft: Draft }): ReactNode {
  const path = `/articles/${draft.state().article.slug}/preview-links`;
  const links = useApi<{ links: PreviewLink[] }>(path).data?.links ?? [];
  const making = useAction(() => draft.save().then(() => api<PreviewLink>("POST", path)));
  const revoking = useAction((id: string) => api("DELETE", `${path}/${id}`));
  return (
    <>
      <p>
        Anyone with a link sees the newest draft, with no account. Search engines are kept out, and nothing is
        recorded.
      </p>
      <button type="button" className="cb-primary" onClick={() => making.mutate()}>
        Make a link
      </button>
      <Problem error={making.error ?? revoking.error} />
      <ul className="cb-rows">
        {links.map(({ id, createdBy, expiresAt }) => (
          <li key={id}>
            <div>
              {id === making.data?.id && <Copyable label="the link" text={making.data.url ?? ""} />}
              <small>
                Made by {createdBy} · works until <When at={expiresAt} />
              </small>
            </div>
            <button type="button" onClick={() => revoking.mutate(id)}>
              Revoke
            </button>
          </li>
        ))}
      </ul>
    </>
  );
}

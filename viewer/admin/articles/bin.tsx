import type { ReactNode } from "react";
import type { Bin as Binned } from "../../../schemas/articles.ts";
import { api, useApi } from "../parts/api.ts";
import { Problem } from "../parts/diagnostics.tsx";
import { ConfirmButton } from "../parts/dialog.tsx";
import { useAction } from "../parts/form.tsx";
import { Rows } from "../parts/loaded.tsx";
import { When } from "../parts/page.tsx";
import { useUser } from "../parts/session.ts";

export function Bin(): ReactNode {
  const { data, error, refetch } = useApi<Binned>("/bin");
  const restoring = useAction((slug: string) => api("POST", `/articles/${slug}/restore`));
  const isAdmin = useUser().holds("admin");
  return (
    <>
      <Problem error={restoring.error} />
      <Rows
        query={{ data: data?.articles, error, refetch }}
        empty="The bin is empty. A deleted article stays here for 30 days."
      >
        {({ slug, title, until }) => (
          <li key={slug}>
            <div>
              <b>{title}</b>
              <small>
                Kept until <When at={until} />
              </small>
            </div>
            <div className="cb-row">
              <button type="button" onClick={() => restoring.mutate(slug)}>
                Restore
              </button>
              {isAdmin && (
                <ConfirmButton
                  label="Delete for good"
                  title={`Delete ${title} for good?`}
                  onConfirm={() => api("DELETE", `/bin/${slug}`)}
                >
                  Every revision goes, with its readers' records and comments. Its slug cannot be used again.
                </ConfirmButton>
              )}
            </div>
          </li>
        )}
      </Rows>
    </>
  );
}

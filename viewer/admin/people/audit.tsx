import type { ReactNode } from "react";
import type { AuditEntry } from "../../../schemas/accounts.ts";
import { usePaged } from "../parts/api.ts";
import { Rows } from "../parts/loaded.tsx";
import { Badge, Page, When } from "../parts/page.tsx";

export function AuditLog(): ReactNode {
  return (
    <Page title="Audit log">
      <Rows query={usePaged<AuditEntry>("/audit", "entries")} empty="Nothing has happened yet.">
        {({ id, at, actor, action, subject, detail }) => (
          <li key={id}>
            <div>
              <Badge>{action}</Badge> <b>{subject}</b> {detail}
            </div>
            <small>
              {actor} · <When at={at} />
            </small>
          </li>
        )}
      </Rows>
    </Page>
  );
}

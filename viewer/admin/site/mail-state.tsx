import type { ReactNode } from "react";
import type { Session, Unsent } from "../../../schemas/accounts.ts";
import { useApi } from "../parts/api.ts";
import { Loaded } from "../parts/loaded.tsx";
import { Badge, Panel } from "../parts/page.tsx";

export function MailState(): ReactNode {
  const mail = useApi<Session>("/session").data?.mail;
  const outbox = useApi<Unsent>("/mail");
  return (
    <Panel title="Mail">
      {mail ? (
        <Loaded query={outbox}>
          {({ waiting, failing }) => (
            <>
              <p className="cb-quiet">
                {waiting > 0 ? `Waiting to be sent: ${waiting}.` : "Nothing is waiting to be sent."}
              </p>
              {failing.length > 0 && (
                <ul className="cb-rows">
                  {failing.map(({ id, recipient, problem, retryAt }) => (
                    <li key={id}>
                      <div>
                        <b>{recipient}</b>{" "}
                        <Badge tone={retryAt ? "caution" : "danger"}>
                          {retryAt ? "Will be tried again" : "Given up"}
                        </Badge>
                        <small>{problem}</small>
                      </div>
                    </li>
                  ))}
                </ul>
              )}
            </>
          )}
        </Loaded>
      ) : (
        <p className="cb-quiet">
          This site sends no mail, so you pass on invitations and reset links yourself. The operator can set
          CUEBOOK_SMTP_URL and CUEBOOK_MAIL_FROM.
        </p>
      )}
    </Panel>
  );
}

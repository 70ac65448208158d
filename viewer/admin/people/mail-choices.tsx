import type { ReactNode } from "react";
import type { Notices, Session, Topic } from "../../../schemas/accounts.ts";
import { api, useApi } from "../parts/api.ts";
import { Check, Form } from "../parts/form.tsx";
import { Panel } from "../parts/page.tsx";
import { useUser } from "../parts/session.ts";

export function MailChoices(): ReactNode {
  const { email, holds } = useUser();
  const mail = useApi<Session>("/session").data?.mail;
  const notices = useApi<Notices>(mail ? "/account/notices" : undefined).data;
  if (!notices) return null;
  const choice = (topic: Topic) => ({
    name: "topics",
    value: topic,
    defaultChecked: notices.topics.includes(topic),
  });
  return (
    <Panel title="Mail">
      {notices.proven ? (
        <Form
          submit="Save choices"
          done="Saved."
          onSubmit={(_, data) => api("PUT", "/account/notices", { topics: data.getAll("topics") })}
        >
          <Check {...choice("replies")}>Replies to your comments</Check>
          {holds("author") ? (
            <Check {...choice("reviews")}>Requests to review a draft</Check>
          ) : (
            <input type="hidden" name="topics" value="reviews" />
          )}
        </Form>
      ) : (
        <Form
          submit="Send me a link"
          done="Sent. Open it in this browser."
          onSubmit={() => api("POST", "/account/proof")}
        >
          <p>To hear of replies to your comments, confirm that {email} is yours.</p>
        </Form>
      )}
    </Panel>
  );
}

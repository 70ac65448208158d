import type { ReactNode } from "react";
import { useState } from "react";
import { say } from "../../stage/words.ts";
import { api } from "../parts/api.ts";
import { Field, Form } from "../parts/form.tsx";

/** Asks for an address, to which a letter says how to go on. */
export function ByMail({ path, more, hint }: { path: string; more?: object; hint?: string }): ReactNode {
  const [sentTo, setSentTo] = useState<string>();
  if (sentTo)
    return (
      <p role="status">
        {path === "/session/forgot"
          ? say("If {email} has an account with a password, a link is on its way there.", { email: sentTo })
          : say("A message is on its way to {email}. Open its link to go on.", { email: sentTo })}
      </p>
    );
  return (
    <Form
      submit={say("Send me a link")}
      onSubmit={({ email }) => api("POST", path, { email, ...more }).then(() => setSentTo(email))}
    >
      <Field label={say("Email")} name="email" type="email" autoComplete="username" hint={hint} />
    </Form>
  );
}

import { type ReactNode, useState } from "react";
import type { Session } from "../../../schemas/accounts.ts";
import { api } from "../parts/api.ts";
import { Problem } from "../parts/diagnostics.tsx";
import { Field, Form, NewPassword } from "../parts/form.tsx";
import { Page } from "../parts/page.tsx";
import { SignOn } from "./sign-on.tsx";

/** Where to go once signed in. A link from elsewhere cannot send the reader off the site. */
function destination(): string {
  const asked =
    new URLSearchParams(location.search).get("next") ?? location.pathname.replace(/\/sign-in$/, "");
  const url = URL.canParse(asked, location.origin) ? new URL(asked, location.origin) : undefined;
  return url?.origin === location.origin && !url.pathname.startsWith("//")
    ? url.pathname + (url.hash || location.hash)
    : "/admin";
}

function arrive(): void {
  history.replaceState(null, "", destination());
  location.reload();
}

const reasons = new Map<string | null, string>([
  [
    "account_not_linked",
    "An account with that address exists. Sign in with its password, or ask an admin for an invitation or a reset link.",
  ],
  [
    "no_email",
    "It gave no email address. Add one to your account there, or ask the operator to have it release the email claim.",
  ],
  ["access_denied", "You cancelled, or your account there may not use this site."],
  ["expired", "It took too long, or this browser did not keep a cookie. Try again."],
]);

export function SignIn({ signUp, provider }: Session): ReactNode {
  const [joining, setJoining] = useState(false);
  const failure = new URLSearchParams(location.search).get("error");
  const reason = reasons.get(failure) ?? "Try again, or tell the operator, whose log says why.";
  return (
    <Page title={joining ? "Create an account" : "Sign in"} narrow>
      <Problem error={failure ? new Error(`Signing in through ${provider} did not work. ${reason}`) : null} />
      <Form
        key={String(joining)}
        submit={joining ? "Create account" : "Sign in"}
        onSubmit={(fields) => api("POST", joining ? "/session/sign-up" : "/session", fields).then(arrive)}
      >
        {joining && <Field label="Name" name="name" autoComplete="name" />}
        <Field label="Email" name="email" type="email" autoComplete="username" />
        {joining ? (
          <NewPassword />
        ) : (
          <Field
            label="Password"
            name="password"
            type="password"
            autoComplete="current-password"
            hint="Forgotten? An admin can give you a reset link."
          />
        )}
      </Form>
      <div className="cb-row cb-other-ways">
        {provider && <SignOn provider={provider} next={destination()} />}
        {signUp && (
          <button type="button" className="cb-link" onClick={() => setJoining(!joining)}>
            {joining ? "I have an account" : "New here? Create an account"}
          </button>
        )}
      </div>
    </Page>
  );
}

import { type ReactNode, useState } from "react";
import type { Session } from "../../../schemas/accounts.ts";
import { say } from "../../stage/words.ts";
import { api } from "../parts/api.ts";
import { Problem } from "../parts/diagnostics.tsx";
import { Field, Form, NewPassword } from "../parts/form.tsx";
import { Page } from "../parts/page.tsx";
import { ByMail } from "./by-mail.tsx";
import { SignOn } from "./sign-on.tsx";

/** Where to go once signed in. A link from elsewhere cannot send the reader off the site. */
export function destination(hash = location.hash): string {
  const asked =
    new URLSearchParams(location.search).get("next") ?? location.pathname.replace(/\/(?:sign-in|join)$/, "");
  const url = URL.canParse(asked, location.origin) ? new URL(asked, location.origin) : undefined;
  return url?.origin === location.origin && !url.pathname.startsWith("//")
    ? url.pathname + (url.hash || hash)
    : "/admin";
}

function arrive(): void {
  history.replaceState(null, "", destination());
  location.reload();
}

const reasons = new Map<string | null, string>([
  [
    "account_not_linked",
    say(
      "An account with that address exists. Sign in with its password, or ask an admin for an invitation or a reset link.",
    ),
  ],
  [
    "no_email",
    say(
      "It gave no email address. Add one to your account there, or ask the operator to have it release the email claim.",
    ),
  ],
  ["access_denied", say("You cancelled, or your account there may not use this site.")],
  ["expired", say("It took too long, or this browser did not keep a cookie. Try again.")],
]);

export function SignIn({ signUp, domains, mail, provider }: Session): ReactNode {
  const [way, setWay] = useState<"in" | "up" | "forgot">("in");
  const joining = way === "up";
  const failure = new URLSearchParams(location.search).get("error");
  const reason = reasons.get(failure) ?? say("Try again, or tell the operator, whose log says why.");
  const titles = { in: say("Sign in"), up: say("Create an account"), forgot: say("Choose a new password") };
  const turn = (to: typeof way, label: string): ReactNode => (
    <button type="button" className="cb-link" onClick={() => setWay(to)}>
      {label}
    </button>
  );
  return (
    <Page title={titles[way]} narrow translated>
      <Problem
        error={
          failure
            ? new Error(`${say("Signing in through {provider} did not work.", { provider })} ${reason}`)
            : null
        }
      />
      {way === "forgot" ? (
        <ByMail key={way} path="/session/forgot" />
      ) : joining && mail ? (
        <ByMail
          key={way}
          path="/session/sign-up"
          more={{ next: destination() }}
          hint={
            domains.length > 0 ? say("It must be at {domains}.", { domains: domains.join(", ") }) : undefined
          }
        />
      ) : (
        <Form
          key={way}
          submit={joining ? say("Create account") : say("Sign in")}
          onSubmit={(fields) => api("POST", joining ? "/session/sign-up" : "/session", fields).then(arrive)}
        >
          {joining && <Field label={say("Name")} name="name" autoComplete="name" />}
          <Field label={say("Email")} name="email" type="email" autoComplete="username" />
          {joining ? (
            <NewPassword />
          ) : (
            <Field
              label={say("Password")}
              name="password"
              type="password"
              autoComplete="current-password"
              hint={mail ? undefined : say("Forgotten? An admin can give you a reset link.")}
            />
          )}
        </Form>
      )}
      <div className="cb-row cb-other-ways">
        {provider && <SignOn provider={provider} next={destination()} />}
        {way !== "in" && turn("in", say("I have an account"))}
        {way === "in" && mail && turn("forgot", say("Forgotten your password?"))}
        {way === "in" && signUp && turn("up", say("New here? Create an account"))}
      </div>
    </Page>
  );
}

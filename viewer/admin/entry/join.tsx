import { useQuery } from "@tanstack/react-query";
import type { ReactNode } from "react";
import { useLocationProperty } from "wouter/use-browser-location";
import type { Link, Session } from "../../../schemas/accounts.ts";
import { say } from "../../stage/words.ts";
import { ApiError, api, useApi } from "../parts/api.ts";
import { Check, Field, Form, NewPassword } from "../parts/form.tsx";
import { Loaded } from "../parts/loaded.tsx";
import { Page } from "../parts/page.tsx";
import { ByMail } from "./by-mail.tsx";
import { destination } from "./sign-in.tsx";
import { SignOn } from "./sign-on.tsx";

const titles: Record<Link["kind"], string> = {
  setup: "Create the admin's account",
  invitation: say("You are invited"),
  reset: say("Choose a new password"),
  proof: say("Confirm your address"),
  group: say("You are invited"),
};

/** Where every link into an account leads. */
export function Join(): ReactNode {
  // The link in a letter may be opened in the tab that asked for it, which changes only the fragment.
  const secret = useLocationProperty(() => location.hash.slice(1));
  const query = useQuery({
    queryKey: ["link", secret],
    queryFn: () => api<Link>("POST", "/session/link", { secret }),
    staleTime: "static",
  });
  const link = query.data;
  const { user, provider, mail } = useApi<Session>("/session").data ?? {};
  const joins = link && link.kind !== "reset";
  const isOwn = user && joins && [null, user.email].includes(link.email);
  const here = `/admin/join#${secret}`;
  const arrive = (): void => location.replace(link?.group ? "/" : destination(""));
  // Asking again cannot revive a link, and whoever used it has an account.
  if (query.error instanceof ApiError && query.error.status === 410)
    return (
      <Page title={say("Your link")} narrow translated>
        <p role="alert">{query.error.message}</p>
        {!user && <a href="/admin/sign-in">{say("Sign in")}</a>}
      </Page>
    );
  return (
    <Page
      title={
        link?.group ? say("Join {group}", { group: link.group }) : link ? titles[link.kind] : say("Your link")
      }
      narrow
      translated
    >
      {isOwn && (
        <Form
          submit={say("Accept as {name}", { name: user.name })}
          onSubmit={() => api("POST", "/account/invitation", { secret }).then(arrive)}
        >
          <p>
            {say("You are signed in as {email}. The link applies to that account.", { email: user.email })}
          </p>
        </Form>
      )}
      <Loaded query={query}>
        {({ kind, email }) =>
          isOwn && (email !== null || kind === "group") ? null : kind === "group" && mail ? (
            <ByMail path="/session/sign-up" more={{ secret }} />
          ) : (
            <Form
              submit={kind === "reset" ? say("Set password") : say("Create account")}
              onSubmit={async ({ site, clear, ...fields }) => {
                await api("POST", kind === "reset" ? "/session/reset" : "/session/join", {
                  ...fields,
                  secret,
                });
                if (site?.trim()) await api("PATCH", "/site", { name: site });
                if (clear) await api("DELETE", "/examples");
                arrive();
              }}
            >
              {kind !== "reset" && <Field label={say("Name")} name="name" autoComplete="name" />}
              <Field
                label={say("Email")}
                name="email"
                type="email"
                autoComplete="username"
                defaultValue={email ?? ""}
                readOnly={email !== null}
              />
              <NewPassword />
              {kind === "setup" && (
                <>
                  <Field
                    label="What is this site called?"
                    name="site"
                    required={false}
                    maxLength={120}
                    hint="Its logo, colour, menu and language are under Site."
                  />
                  <Check name="clear">Remove the example articles</Check>
                </>
              )}
            </Form>
          )
        }
      </Loaded>
      {joins && !user && (
        <div className="cb-row cb-other-ways">
          {provider && <SignOn provider={provider} next={here} />}
          {link.kind !== "setup" && (
            <button
              type="button"
              className="cb-link"
              onClick={() => location.assign(`/admin/sign-in?next=${here}`)}
            >
              {say("I have an account")}
            </button>
          )}
        </div>
      )}
    </Page>
  );
}

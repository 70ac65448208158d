import { useQuery } from "@tanstack/react-query";
import type { ReactNode } from "react";
import type { Link, Session } from "../../../schemas/accounts.ts";
import { api, useApi } from "../parts/api.ts";
import { Field, Form, NewPassword } from "../parts/form.tsx";
import { Loaded } from "../parts/loaded.tsx";
import { Page } from "../parts/page.tsx";
import { SignOn } from "./sign-on.tsx";

const titles: Record<Link["kind"], string> = {
  setup: "Create the admin's account",
  invitation: "You are invited",
  reset: "Choose a new password",
};

/** Where every one-time link leads. */
export function Join(): ReactNode {
  const secret = location.hash.slice(1);
  const link = useQuery({
    queryKey: ["link", secret],
    queryFn: () => api<Link>("POST", "/session/link", { secret }),
    staleTime: "static",
  });
  const { user, provider } = useApi<Session>("/session").data ?? {};
  const isOwn =
    user && link.data && link.data.kind !== "reset" && [null, user.email].includes(link.data.email);
  return (
    <Page title={link.data ? titles[link.data.kind] : "Your link"} narrow>
      {isOwn && (
        <Form
          submit={`Accept as ${user.name}`}
          onSubmit={() =>
            api("POST", "/account/invitation", { secret }).then(() => location.replace("/admin"))
          }
        >
          <p>You are signed in as {user.email}. The link's roles are added to that account.</p>
        </Form>
      )}
      <Loaded query={link}>
        {({ kind, email }) =>
          (!isOwn || email === null) && (
            <Form
              submit={kind === "reset" ? "Set password" : "Create account"}
              onSubmit={(fields) =>
                api("POST", kind === "reset" ? "/session/reset" : "/session/join", {
                  ...fields,
                  secret,
                }).then(() => location.replace("/admin"))
              }
            >
              {kind !== "reset" && <Field label="Name" name="name" autoComplete="name" />}
              <Field
                label="Email"
                name="email"
                type="email"
                autoComplete="username"
                defaultValue={email ?? ""}
                readOnly={email !== null}
              />
              <NewPassword />
            </Form>
          )
        }
      </Loaded>
      {provider && !user && link.data && link.data.kind !== "reset" && (
        <div className="cb-row cb-other-ways">
          <SignOn provider={provider} next={`/admin/join#${secret}`} />
        </div>
      )}
    </Page>
  );
}

import { useQuery } from "@tanstack/react-query";
import type { ReactNode } from "react";
import type { Link } from "../../../schemas/accounts.ts";
import { api } from "../parts/api.ts";
import { Field, Form, NewPassword } from "../parts/form.tsx";
import { Loaded } from "../parts/loaded.tsx";
import { Page } from "../parts/page.tsx";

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
  return (
    <Page title={link.data ? titles[link.data.kind] : "Your link"} narrow>
      <Loaded query={link}>
        {({ kind, email }) => (
          <Form
            submit={kind === "reset" ? "Set password" : "Create account"}
            onSubmit={(fields) =>
              api("POST", kind === "reset" ? "/session/reset" : "/session/join", { ...fields, secret }).then(
                () => location.replace("/admin"),
              )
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
        )}
      </Loaded>
    </Page>
  );
}

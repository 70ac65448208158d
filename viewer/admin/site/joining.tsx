import type { ReactNode } from "react";
import { useState } from "react";
import type { Session } from "../../../schemas/accounts.ts";
import type { Identity } from "../../../schemas/site.ts";
import { api, useApi } from "../parts/api.ts";
import { Check, Field, Form } from "../parts/form.tsx";
import { Panel } from "../parts/page.tsx";

export function Joining({ signUp, domains }: Identity): ReactNode {
  const { mail, provider } = useApi<Session>("/session").data ?? {};
  const [way, setWay] = useState(!signUp ? "invitation" : domains.length > 0 ? "domains" : "open");
  const choice = (value: string) => ({
    type: "radio",
    name: "way",
    checked: way === value,
    onChange: () => setWay(value),
  });
  const save = ({ listed = "" }: Record<string, string>): Promise<void> => {
    const named = listed.match(/[^\s,;@]+/g) ?? [];
    // With none listed, the site would be open to all.
    if (way === "domains" && named.length === 0) throw new Error('Name a domain, such as "example.edu".');
    return api("PATCH", "/site", { signUp: way !== "invitation", domains: named });
  };
  return (
    <Panel title="Who can become a member">
      <Form submit="Save sign-up" done="Saved. Those who have accounts keep them." onSubmit={save}>
        <Check {...choice("open")}>Anyone</Check>
        <Check {...choice("domains")} disabled={!mail}>
          People at certain mail domains{!mail && " (needs mail)"}
        </Check>
        {way === "domains" && (
          <Field
            label="Domains"
            name="listed"
            defaultValue={domains.join(", ")}
            placeholder="example.edu, students.example.edu"
          />
        )}
        <Check {...choice("invitation")}>Only people with an invitation or a group's link</Check>
        {provider && <small>Whoever can use {provider} can always become one.</small>}
      </Form>
    </Panel>
  );
}

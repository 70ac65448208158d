import type { ReactNode } from "react";
import { useState } from "react";
import type { Group, Session } from "../../../schemas/accounts.ts";
import type { Article } from "../../../schemas/articles.ts";
import { useApi } from "./api.ts";
import { Check } from "./form.tsx";
import { useUser } from "./session.ts";

function describeMembers({ signUp, domains, mail, provider }: Session): string {
  const others = provider ? `, or who can use ${provider}` : "";
  if (!signUp) return `Members here are people who were invited${others}.`;
  if (domains.length > 0)
    return `Members here are people with a proven address at ${domains.join(" or ")}, or who were invited${others}.`;
  return `Sign-up is open, so anyone who ${mail ? "has" : "types"} an email address can become a member.`;
}

/** Who may read an article. `readAudience` takes the choice from the form that holds it. */
export function Audience({ access, groups }: Pick<Article, "access" | "groups">): ReactNode {
  const [closed, setClosed] = useState(access === "members");
  const session = useApi<Session>("/session").data;
  const known =
    useApi<{ groups: Group[] }>(useUser().holds("author") ? "/groups" : undefined).data?.groups ?? [];
  // One that has been deleted, or has not loaded, must not drop out unseen and leave the article open.
  const ids = [...new Set([...groups, ...known.map(({ id }) => id)])];
  return (
    <>
      <Check name="members" checked={closed} onChange={({ target }) => setClosed(target.checked)}>
        Only for signed-in readers
      </Check>
      <small>{session && describeMembers(session)}</small>
      {closed && ids.length > 0 && (
        <fieldset>
          <legend>Only those in these groups, and authors</legend>
          {ids.map((id) => (
            <Check key={id} name="groups" value={id} defaultChecked={groups.includes(id)}>
              {known.find((group) => group.id === id)?.name ?? id}
            </Check>
          ))}
        </fieldset>
      )}
    </>
  );
}

export function readAudience(data: FormData): Pick<Article, "access" | "groups"> {
  return { access: data.has("members") ? "members" : "public", groups: data.getAll("groups").map(String) };
}

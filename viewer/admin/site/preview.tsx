import { useQuery } from "@tanstack/react-query";
import type { ReactNode } from "react";
import { useEffect, useState } from "react";
import type { Identity, IdentityChange } from "../../../schemas/site.ts";
import { identityChangeSchema } from "../../../schemas/site.ts";
import { currentTheme } from "../../stage/surroundings.ts";
import { api } from "../parts/api.ts";
import { Check } from "../parts/form.tsx";
import { Loaded } from "../parts/loaded.tsx";
import { Panel } from "../parts/page.tsx";

/** The home page as the unsaved change would make it. What is half typed is left as it was. */
export function Preview({ change, saved }: { change: IdentityChange; saved: Identity }): ReactNode {
  const [dark, setDark] = useState(currentTheme() === "dark");
  const [settled, setSettled] = useState(change);
  useEffect(() => {
    const timer = setTimeout(setSettled, 200, change);
    return () => clearTimeout(timer);
  }, [change]);
  const valid = Object.fromEntries(
    Object.entries(settled).filter(
      ([key, value]) => identityChangeSchema.safeParse({ [key]: value }).success,
    ),
  );
  const query = useQuery({
    queryKey: ["site preview", saved, valid],
    queryFn: () => api<{ html: string }>("POST", "/site/preview", valid),
    placeholderData: (previous) => previous,
  });
  const inert = (html: string): string => {
    const page = new DOMParser().parseFromString(html, "text/html");
    for (const script of page.querySelectorAll("script")) script.remove();
    page.documentElement.dataset.theme = dark ? "dark" : "light";
    page.body.inert = true;
    return `<!doctype html>${page.documentElement.outerHTML}`;
  };
  return (
    <Panel
      title="Preview"
      actions={
        <Check checked={dark} onChange={() => setDark(!dark)}>
          Dark
        </Check>
      }
    >
      <Loaded query={query}>
        {({ html }) => <iframe title="The home page" sandbox="allow-same-origin" srcDoc={inert(html)} />}
      </Loaded>
    </Panel>
  );
}

import { useQuery } from "@tanstack/react-query";
import { useEffect, useState } from "react";
import type { Presence } from "../../../schemas/drafts.ts";
import { api } from "../parts/api.ts";
import type { Draft } from "./draft.ts";

/** Who else has the article open. Their saves are merged in as they are heard of. */
export function useCompany(draft: Draft): string[] {
  const [path] = useState(
    () => `/articles/${draft.state().article.slug}/editors/${Math.random().toString(36).slice(2)}`,
  );
  useEffect(() => {
    const leave = (): void =>
      void fetch(`/api${path}`, { method: "DELETE", keepalive: true }).catch(() => undefined);
    addEventListener("pagehide", leave);
    return () => {
      removeEventListener("pagehide", leave);
      leave();
    };
  }, [path]);
  const { data } = useQuery({
    queryKey: [path],
    async queryFn() {
      const { others, revision } = await api<Presence>("PUT", path);
      if (revision > draft.state().article.revision) await draft.catchUp();
      return others;
    },
    refetchInterval: (query) => (query.state.data?.length ? 2000 : 5000),
    refetchIntervalInBackground: true,
  });
  return data ?? [];
}

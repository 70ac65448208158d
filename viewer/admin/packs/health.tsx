import { useQuery } from "@tanstack/react-query";
import type { ReactNode } from "react";
import type { Health } from "../../../schemas/trials.ts";
import { api } from "../parts/api.ts";
import { TrialOutcome } from "../parts/packs/trial.tsx";
import { Panel } from "../parts/page.tsx";

export function VersionHealth({ path }: { path: string }): ReactNode {
  const { trial, failures = [] } =
    useQuery({
      queryKey: [path, "health"],
      queryFn: () => api<Health>("GET", `${path}/health`),
      refetchInterval: ({ state }) => state.data?.trial?.state === "waiting" && 1000,
    }).data ?? {};
  return (
    <>
      {trial && (
        <Panel title="Trial">
          <TrialOutcome {...trial} />
        </Panel>
      )}
      {failures.length > 0 && (
        <Panel title="Failures for readers">
          <ul className="cb-rows cb-tight">
            {failures.map(({ message, readers }) => (
              <li key={message}>
                <span>{message}</span>
                <small>{readers} ×</small>
              </li>
            ))}
          </ul>
        </Panel>
      )}
    </>
  );
}

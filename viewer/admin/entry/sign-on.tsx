import type { ReactNode } from "react";
import { say } from "../../stage/words.ts";
import { api } from "../parts/api.ts";
import { Problem } from "../parts/diagnostics.tsx";
import { useAction } from "../parts/form.tsx";

export function SignOn({ provider, next }: { provider: string; next: string }): ReactNode {
  const start = useAction(async () =>
    location.assign((await api<{ url: string }>("POST", "/session/provider", { next })).url),
  );
  return (
    <>
      <button type="button" aria-busy={start.isPending} onClick={() => start.mutate()}>
        {say("Continue with {provider}", { provider })}
      </button>
      <Problem error={start.error} />
    </>
  );
}

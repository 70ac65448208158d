import type { ReactNode } from "react";
import type { Trial } from "../../../../schemas/trials.ts";
import { Badge } from "../page.tsx";

const outcomes = {
  waiting: ["caution", "Waiting for its trial"],
  ran: ["good", "It ran"],
  failed: ["danger", "It failed: readers would get no picture"],
  skipped: ["caution", "Not tried"],
} as const;

export function TrialOutcome({ state, problems }: Trial): ReactNode {
  const [tone, words] = outcomes[state];
  return (
    <div className="cb-trial">
      <Badge tone={state === "ran" && problems.length > 0 ? "caution" : tone}>
        {words}
        {state === "ran" && problems.length > 0 && ", with problems"}
      </Badge>
      {problems.length > 0 && (
        <ul>
          {problems.map((problem) => (
            <li key={problem}>{problem}</li>
          ))}
        </ul>
      )}
    </div>
  );
}

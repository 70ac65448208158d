import type { ReactNode } from "react";
import type { Diagnostic } from "../../../schemas/diagnostic.ts";
import { ApiError } from "./api.ts";
import { Badge } from "./page.tsx";

export function Diagnostics({
  items,
  onPick,
}: {
  items: Diagnostic[];
  onPick?(diagnostic: Diagnostic): void;
}): ReactNode {
  const unique = new Map(items.map((item) => [JSON.stringify(item), item]));
  if (unique.size === 0) return null;
  return (
    <ul className="cb-diagnostics">
      {[...unique].map(([key, item]) => (
        <li key={key}>
          <Badge tone={item.severity === "error" ? "danger" : "caution"}>{item.severity}</Badge>
          <span>
            {onPick && item.line ? (
              <button type="button" className="cb-link" onClick={() => onPick(item)}>
                Line {item.line}
              </button>
            ) : (
              item.file && <code>{[item.file, item.line].filter(Boolean).join(":")}</code>
            )}{" "}
            {item.message}{" "}
            <a href={manualFor(item)} target="_blank" rel="noopener">
              Manual
            </a>
          </span>
        </li>
      ))}
    </ul>
  );
}

/** The reference has a heading for each component, and a fragment outlives the redirect to it. */
function manualFor({ code, message }: Diagnostic): string {
  return `/manual/diagnostics/${code}#${/<([A-Z]\w+)>/.exec(message)?.[1]?.toLowerCase() ?? ""}`;
}

/** Why something was refused: every diagnostic if there are any, else the message. */
export function Problem({ error }: { error?: Error | null }): ReactNode {
  if (!error) return null;
  const diagnostics = error instanceof ApiError ? error.diagnostics : [];
  return (
    <div className="cb-problem" role="alert">
      {diagnostics.length > 0 ? <Diagnostics items={diagnostics} /> : error.message}
    </div>
  );
}

// biome-ignore-all lint/a11y/noNoninteractiveTabindex: a box that scrolls must be reachable by keyboard.
import { structuredPatch } from "diff";
import type { ReactNode } from "react";
import { normalise } from "./changes.ts";

export function Diff({ before, after }: { before: string; after: string }): ReactNode {
  const patch = structuredPatch("", "", before && `${normalise(before)}\n`, `${normalise(after)}\n`, "", "", {
    context: 2,
    timeout: 2000,
  });
  if (!patch?.hunks.length)
    return (
      <p className="cb-empty">{patch ? "The two are the same." : "The two differ too much to compare."}</p>
    );
  const lines = patch.hunks.flatMap(({ newStart, lines: own }) =>
    [`@Line ${newStart}`, ...own].map((line, index) => ({ key: `${newStart} ${index}`, line })),
  );
  return (
    <section className="cb-diff" aria-label="Differences" tabIndex={0}>
      {lines.map(({ key, line }) => {
        const Line = ({ "+": "ins", "-": "del", "@": "small" } as const)[line[0] ?? ""] ?? "span";
        return <Line key={key}>{line.replace(/^@/, "")}</Line>;
      })}
    </section>
  );
}

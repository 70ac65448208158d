// biome-ignore-all lint/a11y/noNoninteractiveTabindex: a box that scrolls must be reachable by keyboard.

import { type ReactNode, type RefObject, useEffect, useState } from "react";
import { reportSchema } from "../../../../schemas/statements.ts";
import type { Traffic } from "../../../stage/visual.ts";

interface Entry {
  id: number;
  kind: "to pack" | "from pack" | "error";
  text: string;
}

interface Log {
  entries: Entry[];
  /** The pack's last answer to `print`. */
  snapshot?: string;
  clear(): void;
}

const mostEntries = 200;

export function useMessageLog(visual: RefObject<HTMLElement | null>): Log {
  const [entries, setEntries] = useState<Entry[]>([]);
  const [snapshot, setSnapshot] = useState<string>();
  useEffect(() => {
    const listening = new AbortController();
    let count = 0;
    const add = (kind: Entry["kind"], text: string): void => {
      const entry = { id: count++, kind, text: text.length > 600 ? `${text.slice(0, 600)}…` : text };
      setEntries((before) => [entry, ...before].slice(0, mostEntries));
    };
    visual.current?.addEventListener(
      "cuebook:error",
      (event) => add("error", (event as CustomEvent).detail.message),
      listening,
    );
    visual.current?.addEventListener(
      "cuebook:message",
      (event) => {
        const { direction, message } = (event as CustomEvent<Traffic>).detail;
        if (message.type === "snapshot") setSnapshot(message.dataUrl);
        if (!message.type.startsWith("cuebook:"))
          add(direction === "out" ? "to pack" : "from pack", JSON.stringify(message));
        if (message.type !== "statement") return;
        for (const { path, message: fault } of reportSchema.safeParse(message).error?.issues ?? [])
          add("error", `This statement would not be recorded. ${path.join(".")}: ${fault}`);
      },
      listening,
    );
    return () => listening.abort();
  }, [visual]);
  return {
    entries,
    snapshot,
    clear() {
      setEntries([]);
      setSnapshot(undefined);
    },
  };
}

export function MessageLog({ entries }: Pick<Log, "entries">): ReactNode {
  return (
    <section className="cb-log" aria-label="Messages, newest first" tabIndex={0}>
      {entries.length === 0 && <div>Waiting for the pack…</div>}
      {entries.map(({ id, kind, text }) => (
        <div key={id} data-kind={kind}>
          <b>{kind}</b> <span>{text}</span>
        </div>
      ))}
    </section>
  );
}

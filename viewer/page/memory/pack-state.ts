/** Keeps each pack's saved state in the reader's memory, and gives it back. */
import type { ToPack } from "../../../schemas/messages.ts";
import type { Stage } from "../../stage/stage.ts";
import type { StagedVisual, Traffic } from "../../stage/visual.ts";
import type { Memory } from "./memory.ts";

interface Saved {
  pack: string;
  version?: string;
  state: unknown;
}

/** A widget that has since been given another pack starts afresh. */
export function recallState(memory: Memory, { element, config }: StagedVisual): ToPack[] {
  const saved = memory.get(element.id) as Saved | undefined;
  return saved?.pack === config.pack ? [{ type: "state", state: saved.state, version: saved.version }] : [];
}

export function keepPackState(stage: Stage, memory: Memory): void {
  addEventListener("cuebook:message", (event) => {
    const { direction, message } = (event as CustomEvent<Traffic>).detail;
    const visual = stage.visuals.get(event.target as Element);
    if (message.type !== "state" || !visual || (direction === "out" && !message.marker)) return;
    // What a pack saves before it has been given its state back would overwrite that state.
    if (!visual.isReady() && memory.get(visual.element.id)) return;
    const saved: Saved = {
      pack: visual.config.pack,
      version: visual.config.frame?.version,
      state: message.state,
    };
    if (JSON.stringify(saved) !== JSON.stringify(memory.get(visual.element.id)))
      memory.set(visual.element.id, saved);
  });
  memory.listen((key, value) => {
    const visual = [...stage.visuals.values()].find(({ element }) => element.id === key);
    if (value === undefined) visual?.restart();
    else if (visual?.isReady()) recallState(memory, visual).forEach(visual.send);
  });
}

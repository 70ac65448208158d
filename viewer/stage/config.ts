/** What components write into `data-visual` and `data-cue` as JSON, for the stage to read. */
import type { CueAttributes, VisualAttributes } from "../../schemas/components.ts";
import type { Placement } from "../../schemas/packs.ts";

export interface VisualConfig
  extends Pick<VisualAttributes, "catchUp" | "print" | "markers">,
    Partial<Pick<Placement, "taken" | "sync" | "folders" | "localized">> {
  pack: string;
  /** Absent while the pack is being looked up, or when no version fits. */
  frame?: Pick<Placement, "version" | "title" | "src" | "sandbox" | "allow">;
  props: Record<string, unknown>;
  auto?: boolean;
  /** What a story's step lays over the properties. */
  shown?: Record<string, unknown>;
}

export type CueConfig = Omit<CueAttributes, "set" | "bind">;

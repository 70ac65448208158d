import { createContext } from "react";
import type { Placement } from "../../schemas/packs.ts";

export interface PageFacts {
  /** By widget ID, when the server has looked the packs up. Null where no version fits. */
  placements?: Record<string, Placement | null>;
  /** The Cuebook to ask for packs from a browser. The page's own origin when absent. */
  host?: string;
  videoHosts?: string[];
  printing?: boolean;
  /** It is the article's own page, from which graded answers can be sent. */
  published?: boolean;
}

export const PageContext = createContext<PageFacts>({});

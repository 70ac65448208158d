import type { FrontMatter } from "../../../schemas/articles.ts";
import type { Placement } from "../../../schemas/packs.ts";
import type { Identity } from "../../../schemas/site.ts";
import type { Assets } from "../../base/build.ts";
import type { Label } from "../labels.ts";
import type { Picture } from "../media/sizes.ts";
import type { TableReading } from "../table/table-key.ts";
import type { Publication } from "./record.ts";

/** By widget ID; null where no version of the pack fits. */
export type Placements = Record<string, Placement | null>;

export type Pointer = Pick<FrontMatter, "description" | "lang"> & { slug: string; title: string };

/** Where an article's own page leads. */
export interface Onward {
  labels: Label[];
  previous?: Pointer;
  next?: Pointer;
  suggested: Pointer[];
  comments?: number;
}

export interface RenderInput {
  identity: Identity;
  onward?: Onward;
  slug: string;
  tree: string;
  frontMatter: FrontMatter & { title: string };
  placements: Placements;
  view: "read" | "print" | "preview" | "export";
  publication: Publication;
  assets: Assets;
  videoHosts: string[];
  /** A preview that someone other than its writers sees. */
  shared?: boolean;
  /** Whether a model answers questions about it. */
  answers?: boolean;
  /** Its ID, which outlasts renames, names the reader's state. */
  id?: string;
  /** The data files of charts and tables, by `tableKey`. */
  tables: Record<string, TableReading>;
  /** The uploaded pictures, by hash. */
  imageSizes: Record<string, Picture>;
}

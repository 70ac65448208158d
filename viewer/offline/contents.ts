/** What the server leaves in an export for its script to find. */

import type { Start } from "../../schemas/parcel.ts";
import type { Question } from "../stage/questions/question.ts";

export type ScormVersion = "1.2" | "2004";

export interface Course {
  version: ScormVersion;
  questions: (Question & { id: string })[];
  pass?: number;
}

export interface Contents {
  /** In a SCORM package. */
  scorm?: Course;
  runtime: Start["runtime"];
  /** The ID of each pack's parcel, by the pack's URL path. */
  packs: Record<string, string>;
  /** The uploads that packs may be asked to show, by hash. */
  forPacks: string[];
  /** The uploads that are files beside the page, by hash. Any other has a parcel. */
  beside: Record<string, string>;
}

export const contentsId = "cb-contents";
export const mediaId = (hash: string): string => `cb-media-${hash}`;

/** Data is the text of a script element, or else what that element's script left on it. */
export function readData<Data>(id: string): Data | undefined {
  const holder = document.querySelector<HTMLScriptElement & { data?: Data }>(`script#${id}`);
  return holder?.src ? holder.data : holder ? JSON.parse(holder.text) : undefined;
}

/** An outline is stored with its revision for good, so these shapes may only grow. */

import type { Question } from "../../../../viewer/stage/questions/question.ts";
import type { Model } from "../../../../viewer/stage/state/model.ts";
import type { Point } from "../tree/report.ts";
import type { Known } from "./widget-ids.ts";

export interface Named {
  name: string;
  at: Point;
}

/** A property or a parameter. It has a `value` if that is fixed, or `reads` if it is one name from the state. */
export interface Given extends Named {
  value?: unknown;
  reads?: string;
}

export interface OutlineVisual extends Known {
  pack: string;
  range?: string;
  at: Point;
  /** Each of these lists is absent where the article works the whole object out. */
  props?: Given[];
  cues: (Named & { params?: Given[] })[];
  events: (Named & { fields: Named[] })[];
  exposes: Named[];
}

export interface OutlineQuestion extends Question {
  id: string;
  /** A graded question's feedback, each as the JSON of its HTML nodes. */
  notes?: Record<string, string>;
}

/** What is kept with a revision, to check it against packs and to match the next revision's widgets. */
export interface Outline {
  visuals: OutlineVisual[];
  /** The other widgets. `kind` is the component's name. */
  widgets: (Known & { label: string; at: Point })[];
  /** Characters that print only if the server has a font for them. */
  letters?: { text: string; at: Point }[];
  /** The data files of its charts and tables. */
  files: { src: string; decimal?: string; dates?: string; columns: Named[]; at: Point }[];
  /** Maps and charts that name regions or series, each as it stands and as its steps show it. */
  figures?: {
    kind: string;
    props: Record<string, unknown>;
    views: { show: Record<string, unknown>; at: Point }[];
  }[];
  /** The language that a map's regions may be named in. */
  lang?: string;
  questions?: OutlineQuestion[];
  /** The pass mark, in percent. */
  pass?: number;
  handlers: Named[];
  types: Model["types"];
  /** The front matter's initial state, for an article that uses handlers. */
  state?: Model["state"];
  /** The names of its state and derived values. */
  names: string[];
}

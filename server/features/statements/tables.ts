/** `depth` is in percent of the article, `score` in percent, `success` 0 or 1. The others are always 1. */
export type Measure = "day" | "depth" | "seen" | "used" | "score" | "success";

export interface Mark {
  /** A widget's ID, a date for `day`, or empty for the article. */
  subject: string;
  measure: Measure;
  value: number;
}

declare module "../../platform/database/tables.ts" {
  interface Tables {
    /** `reader` is an account's ID or a pseudonym. */
    statements: { id: string; article_id: string; reader: string; stored_at: string; statement: string };
    /** One try at a question. `number` counts a reader's tries at it, and `millionths` is their credit. */
    answers: {
      id: string;
      article_id: string;
      reader: string;
      widget: string;
      number: number;
      revision: number;
      key_hash: string;
      answer: string;
      millionths: number;
      answered_at: string;
    };
    unrecorded: { article_id: string };
    /** Where each reader stands, by their statements. */
    marks: Mark & { article_id: string; reader: string; marked_at: string };
    /** The marks, counted. Charts read only these. */
    tallies: Mark & { article_id: string; readers: number };
    outbox: { statement_id: string; queued_at: string; state: "waiting" | "refused"; reason: string };
    /** One row: which server is forwarding, and how that is going. An empty time is in the past. */
    outbox_lease: {
      id: 1;
      holder: string;
      held_until: string;
      retry_at: string;
      failures: number;
      problem: string;
    };
  }
}

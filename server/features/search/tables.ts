declare module "../../platform/database/tables.ts" {
  interface Tables {
    /** The plain text of a live revision. `terms` lists its rows in `search_terms`, which know it by `number`. */
    article_texts: {
      article_id: string;
      number: number;
      revision: number;
      language: string;
      title: string;
      passages: string;
      terms: string;
    };
    search_terms: { term: string; text_number: number; weight: number };
  }
}

export {};

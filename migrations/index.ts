import type { Migration } from "kysely";
import * as packsAndArticles from "./0001-packs-and-articles.ts";
import * as accountsAndMedia from "./0002-accounts-and-media.ts";
import * as readers from "./0003-readers.ts";
import * as liveState from "./0004-live-state.ts";
import * as changeNotices from "./0005-change-notices.ts";
import * as librariesAndTrials from "./0006-libraries-and-trials.ts";
import * as wholeWords from "./0007-whole-words.ts";
import * as mediaLibrary from "./0008-media-library.ts";
import * as publication from "./0009-publication.ts";
import * as publishing from "./0010-publishing.ts";
import * as answers from "./0011-answers.ts";

/**
 * Forward only, and never edited once released. Each runs on SQLite and PostgreSQL, so columns keep to
 * `text` (JSON and ISO 8601 times too), `integer` and `bytea`.
 */
export const migrations: Record<string, Migration> = {
  "0001-packs-and-articles": packsAndArticles,
  "0002-accounts-and-media": accountsAndMedia,
  "0003-readers": readers,
  "0004-live-state": liveState,
  "0005-change-notices": changeNotices,
  "0006-libraries-and-trials": librariesAndTrials,
  "0007-whole-words": wholeWords,
  "0008-media-library": mediaLibrary,
  "0009-publication": publication,
  "0010-publishing": publishing,
  "0011-answers": answers,
};

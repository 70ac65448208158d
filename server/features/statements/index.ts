import type { Feature } from "../../platform/feature.ts";
import { answerRoutes } from "./answer-routes.ts";
import { startForwarding } from "./outbox.ts";
import { answersOf, pagesOfReaders, textsOf } from "./pages.ts";
import { dropPseudonym, knownReaders } from "./reader.ts";
import { forget, startRetention } from "./retention.ts";
import { statementRoutes } from "./routes.ts";

export const statements: Feature = {
  routes: [statementRoutes, answerRoutes],
  start: [startForwarding, startRetention],
  listRecords: (db, c, actorId) => ({
    statements: textsOf(pagesOfReaders(db, knownReaders(c, actorId))),
    answers: answersOf(db, knownReaders(c, actorId)),
  }),
  async eraseRecords(db, c, actorId) {
    for (const reader of knownReaders(c, actorId)) await forget(db, { reader });
    dropPseudonym(c);
  },
  async eraseAccount(transaction, userId) {
    await transaction.deleteFrom("answers").where("reader", "=", userId).execute();
  },
  async eraseArticle(transaction, articleId) {
    await transaction.deleteFrom("statements").where("article_id", "=", articleId).execute();
  },
};

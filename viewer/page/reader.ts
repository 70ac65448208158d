/** The one script of a reader's page. */

import { startArticle } from "./article.ts";
import { addDock } from "./dock.ts";
import { recordStatements } from "./statements/record.ts";
import { enableThemeSwitch } from "./theme.ts";

const article = document.querySelector<HTMLElement>("article[data-slug]");
const { slug, id } = article?.dataset ?? {};

enableThemeSwitch();
// A draft is not there for the site to record, discuss or remember.
if (article?.hasAttribute("data-draft")) startArticle(article, {});
else if (article && slug) {
  if (!document.documentElement.hasAttribute("data-print")) {
    recordStatements(slug);
    addDock(slug);
    addEventListener("cuebook:error", async (event) => {
      const { detail, target } = event as CustomEvent;
      if (detail.failed || detail.origin)
        (await import("./mishaps.ts")).reportMishap(target as HTMLElement, detail);
    });
  }
  startArticle(article, {
    name: `cuebook-state ${id}`,
    url: `/api/articles/${slug}/state`,
    liveUrl: `/api/articles/${slug}/live`,
  });
}

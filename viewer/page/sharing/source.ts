/** Where the article is published. An export or an embed says, since it is somewhere else itself. */
export function sourceUrl(): string {
  return document.documentElement.dataset.source ?? location.href.replace(/[?#].*/, "");
}

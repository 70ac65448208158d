/** The one script of a page that shows one widget in another site's frame. It keeps and records nothing. */
import { startArticle } from "../page/article.ts";
import { sourceUrl } from "../page/sharing/source.ts";

const article = document.querySelector<HTMLElement>("article");

function tellSize(): void {
  const height = Math.ceil(document.body.getBoundingClientRect().height);
  parent.postMessage({ type: "cuebook:size", height }, "*");
  // The form that Embedly defined, which some publishing sites follow with no script of ours.
  parent.postMessage(JSON.stringify({ context: "iframe.resize", src: location.href, height }), "*");
}

new ResizeObserver(tellSize).observe(document.body);
addEventListener(
  "message",
  ({ data, source }) => source === parent && data?.type === "cuebook:size" && tellSize(),
);
addEventListener("click", ({ target }) => {
  const link = (target as Element).closest?.<HTMLAnchorElement>("a[href]");
  if (!link) return;
  if (link.matches("[href^='#']")) link.href = sourceUrl() + link.hash;
  link.target = "_blank";
});
if (article) startArticle(article, {});

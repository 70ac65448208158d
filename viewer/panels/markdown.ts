/** Markdown from readers and from models. It runs on the server and in the browser. */
import { micromark } from "micromark";
import { gfm, gfmHtml } from "micromark-extension-gfm";

/** Images would call on other hosts, and footnotes would put IDs in the page. An image becomes a link. */
const left = [
  "labelStartImage",
  "gfmFootnoteDefinition",
  "gfmFootnoteCall",
  "gfmPotentialFootnoteCall",
  "tasklistCheck",
];

/** micromark escapes raw HTML and empties unsafe URLs, so every tag in its output is its own. */
export function toSafeHtml(markdown: string): string {
  return micromark(markdown, {
    extensions: [gfm(), { disable: { null: left } }],
    htmlExtensions: [gfmHtml()],
  })
    .replaceAll('<a href=""', "<a")
    .replaceAll("<a href=", '<a rel="nofollow ugc noreferrer" target="_blank" href=')
    .replace(/<h[1-6]>/g, "<p><strong>")
    .replace(/<\/h[1-6]>/g, "</strong></p>");
}

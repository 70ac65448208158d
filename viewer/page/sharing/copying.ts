/** What is copied from an article says where it came from, in its HTML form only. */
import { say } from "../../stage/words.ts";
import { sourceUrl } from "./source.ts";

function sourceLine(anchor?: string): HTMLElement {
  const line = document.createElement("p");
  const href = sourceUrl() + (anchor ? `#${encodeURIComponent(anchor)}` : "");
  line.append(
    `${say("Source:")} `,
    Object.assign(document.createElement("a"), { href, textContent: document.title }),
  );
  return line;
}

export function creditCopies(article: HTMLElement): void {
  document.addEventListener("copy", (event) => {
    const selection = getSelection();
    if (!selection || selection.isCollapsed || document.activeElement?.matches("input, textarea")) return;
    const range = selection.getRangeAt(0);
    if (!range.intersectsNode(article)) return;
    const box = document.createElement("div");
    // The elements round the selection give it its form: code, a list, a table.
    let passage: Node = range.cloneContents();
    let outer: Node | null = range.commonAncestorContainer;
    for (; outer && outer !== article && article.contains(outer); outer = outer.parentNode) {
      if (!(outer instanceof Element) || outer.matches("div, section")) continue;
      const shell = outer.cloneNode();
      shell.appendChild(passage);
      passage = shell;
    }
    box.append(passage);
    for (const part of box.querySelectorAll(
      "iframe, [hidden], .katex-html, .cb-copy, .cb-anchor, .cb-failed",
    ))
      part.remove();
    for (const image of box.querySelectorAll("img")) image.setAttribute("src", image.src);
    for (const link of box.querySelectorAll<HTMLAnchorElement>("a[href]"))
      link.href = link.matches("[href^='#']") ? sourceUrl() + link.hash : link.href;
    for (const figure of box.querySelectorAll("figure[id]")) figure.append(sourceLine(figure.id));
    const section = [...article.querySelectorAll(":is(h2, h3, h4)[id]")].findLast(
      (heading) => range.comparePoint(heading, 0) < 0,
    );
    box.append(sourceLine(section?.id));
    event.clipboardData?.setData("text/html", box.innerHTML);
    event.clipboardData?.setData("text/plain", String(selection));
    event.preventDefault();
  });
}

export async function copyWidget(control: Element, link: string): Promise<void> {
  const figure = control.closest("figure");
  const picture = figure?.querySelector<HTMLImageElement | SVGSVGElement>(".cb-snapshot, svg.cb-plot");
  // The forms are promised at once and made later, since some browsers allow a write only during the click.
  const forms = import("./widget-copy.ts").then(({ toForms }) =>
    toForms(figure, picture, sourceLine(figure?.id)),
  );
  try {
    await navigator.clipboard.write([
      new ClipboardItem({
        "text/plain": new Blob([link], { type: "text/plain" }),
        "text/html": forms.then(({ html }) => html),
        ...(picture && { "image/png": forms.then(({ png }) => png ?? Promise.reject()) }),
      }),
    ]);
  } catch {
    await navigator.clipboard.writeText(link);
  }
}

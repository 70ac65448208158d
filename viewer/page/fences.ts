/** Gives code its copy button, and draws diagrams. Only a page that has a fence loads it. */

import type { Mermaid } from "mermaid";
import { say } from "../stage/words.ts";

const article = document.querySelector("article") ?? document.body;
const drawings = new Map<string, Promise<string>>();
let library: Promise<Mermaid> | undefined;

/** An offline copy carries it in the page. */
async function loadMermaid(): Promise<Mermaid> {
  const src = document.querySelector<HTMLElement>("script[data-mermaid]")?.dataset.mermaid;
  if (src)
    await new Promise((onload) =>
      document.head.append(Object.assign(document.createElement("script"), { src, onload, onerror: onload })),
    );
  const { mermaid } = window as unknown as { mermaid: Mermaid };
  mermaid.initialize({
    startOnLoad: false,
    securityLevel: "strict",
    suppressErrorRendering: true,
    theme: "neutral",
    secure: [
      "secure",
      "securityLevel",
      "startOnLoad",
      "maxTextSize",
      "maxEdges",
      "suppressErrorRendering",
      "themeCSS",
      "fontFamily",
      "altFontFamily",
      "dompurifyConfig",
    ],
    dompurifyConfig: { FORBID_TAGS: ["style", "form", "input", "button", "textarea", "select"] },
  });
  return mermaid;
}

/** Its text stays in the page, and shows where there is no drawing. */
async function draw(diagram: HTMLElement): Promise<void> {
  const text = diagram.querySelector("pre")?.textContent ?? "";
  const box = Object.assign(document.createElement("div"), { className: "cb-sketch", tabIndex: 0 });
  diagram.append(box);
  library ??= loadMermaid();
  const id = `cb-diagram-${drawings.size}`;
  const drawing = drawings.get(text) ?? library.then(async (mermaid) => (await mermaid.render(id, text)).svg);
  drawings.set(text, drawing);
  try {
    box.innerHTML = await drawing;
    // On a phone it scrolls rather than shrink its words past reading.
    const svg = box.querySelector("svg");
    svg?.style.setProperty("--least", `${svg.viewBox.baseVal.width * 0.6}px`);
  } catch (error) {
    box.textContent = `${say("This diagram cannot be drawn.")} ${(error as Error).message.slice(0, 300)}`;
  }
}

function addCopyButton(pre: HTMLElement): void {
  const button = Object.assign(document.createElement("button"), {
    type: "button",
    className: "cb-copy-code",
    ariaLabel: say("Copy"),
  });
  button.onclick = async () => {
    const code = pre.textContent?.replace(/\n$/, "") ?? "";
    const copied = await navigator.clipboard?.writeText(code).then(
      () => true,
      () => false,
    );
    // Over plain HTTP there is no clipboard to write to.
    if (!copied) getSelection()?.selectAllChildren(pre);
    button.ariaLabel = copied ? say("Copied") : say("Selected");
    setTimeout(() => Object.assign(button, { ariaLabel: say("Copy") }), 2000);
  };
  pre.onscroll = () => button.style.setProperty("translate", `${pre.scrollLeft}px`);
  pre.append(button);
}

function refresh(): Promise<unknown> {
  for (const pre of article.querySelectorAll<HTMLElement>(
    ":not(.cb-diagram, .cb-view, .cb-view *) > pre:not(:has(.cb-copy-code))",
  ))
    addCopyButton(pre);
  return Promise.all(
    [...article.querySelectorAll<HTMLElement>(".cb-diagram:not(:has(.cb-sketch))")].map(draw),
  );
}

// The print view waits for `drawn`, and the editor's preview changes under us.
Object.assign(article, { drawn: refresh() });
new MutationObserver(refresh).observe(article, { childList: true, subtree: true });

/** The print view. Once its packs have settled, it sees that no figure is blank and that each leads back. */

import { settleForPrint } from "../stage/print.ts";
import type { Stage } from "../stage/stage.ts";
import { say } from "../stage/words.ts";
import { fitToPaper } from "./fit-to-paper.ts";
import { addPackStills, dropRepeats, frameOf } from "./story/pack-stills.ts";

export function printArticle(stage: Stage, article: HTMLElement, source: string): Promise<void> {
  addPackStills(stage);
  return settleForPrint(stage, () => finishForPaper(article, source));
}

/** Importing the stage's own would split it into a chunk, which is one more request for every reader. */
function make<Name extends keyof HTMLElementTagNameMap>(
  name: Name,
  properties: Partial<HTMLElementTagNameMap[Name]>,
): HTMLElementTagNameMap[Name] {
  return Object.assign(document.createElement(name), properties);
}

function standIn(title: string, address: string): HTMLElement {
  const box = make("span", { className: "cb-stand-in" });
  box.append(make("strong", { textContent: title }));
  if (address.startsWith("https:")) box.append(make("a", { href: address, textContent: address }));
  return box;
}

async function finishForPaper(article: HTMLElement, source: string): Promise<void> {
  await Reflect.get(article, "drawn");
  dropRepeats(article);
  const posters = [...article.querySelectorAll("video")].map(async (video) => {
    const frame = video.closest(".cb-scrolly") && (await frameOf(video).catch(() => undefined));
    if (frame) return video.replaceWith(frame);
    const poster = video.poster ? make("img", { src: video.poster, alt: say("Video") }) : undefined;
    video.replaceWith(poster ?? standIn(say("Video"), ""));
    return poster?.decode().catch(() => undefined);
  });
  await Promise.race([Promise.all(posters), new Promise((resolve) => setTimeout(resolve, 10_000))]);

  for (const image of article.querySelectorAll("img")) {
    if (image.complete && image.naturalWidth > 0) continue;
    // Without the author's picture, the visual prints as any other.
    if (image.matches(".cb-print-picture")) image.remove();
    else if (image.matches("[data-shows=frame] .cb-snapshot")) image.remove();
    else image.replaceWith(Object.assign(standIn(image.alt || say("Image"), image.src), { id: image.id }));
  }
  for (const figure of article.querySelectorAll("figure[id^=ww_]")) {
    const href = `${source}#${figure.id}`;
    const caption = figure.querySelector(":scope > figcaption") ?? figure.appendChild(make("figcaption", {}));
    const line = make("span", { className: "cb-live", textContent: `${say("Live version:")} ` });
    line.append(make("a", { href, textContent: href.replace(/^https?:\/\//, "") }));
    caption.append(line);
  }
  fitToPaper(article);
}

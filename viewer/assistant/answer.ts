/** One answer, drawn as it arrives. */

import type { AnswerEvent, Source } from "../../schemas/assistant.ts";
import { aside, element, fill } from "../panels/elements.ts";
import { toSafeHtml } from "../panels/markdown.ts";
import { reveal } from "../panels/page-text.ts";
import { say } from "../stage/words.ts";

export interface AnswerView {
  view: HTMLElement;
  text(): string;
  take(event: AnswerEvent): void;
  end(note?: HTMLElement): void;
}

const atLimit = "The answer reached its length limit.";

function sourceLink(source: Source, label: string): HTMLAnchorElement {
  const onclick = (event: Event): void => {
    event.preventDefault();
    reveal(source);
  };
  return element("a", { href: `#${encodeURIComponent(source.anchor)}`, onclick }, label);
}

/** Only a source that the server has checked becomes a link into the article. */
function linkMarks(words: HTMLElement, sources: Source[]): void {
  for (const link of words.querySelectorAll('a:not([href^="http"])')) link.replaceWith(...link.childNodes);
  for (const parent of words.querySelectorAll(":not(code, a, a *)")) {
    for (const node of [...parent.childNodes]) {
      if (!(node instanceof Text)) continue;
      const parts = node.data.split(/(?<= )(\[\d+\])/).map((part, index) => {
        const source = index % 2 === 1 && sources[Number(part.slice(1, -1)) - 1];
        return source ? sourceLink(source, part) : part;
      });
      node.replaceWith(...parts);
    }
  }
}

export function createAnswerView(): AnswerView {
  const words = element("div", { className: "cb-words", dir: "auto" }, aside(say("Looking…")));
  const list = element("ol", { className: "cb-sources", ariaLabel: say("Sources") });
  const view = element("div", { className: "cb-answer", ariaBusy: "true" }, words);
  const sources: Source[] = [];
  let [text, fromModel] = ["", false];
  return {
    view,
    text: () => text,
    take(event) {
      if (event.type === "start") fromModel = event.mode === "model";
      if (event.type === "source") sources.push(event);
      // Quotations are their own sources.
      if (event.type === "source" && fromModel)
        view.appendChild(list).append(element("li", {}, sourceLink(event, event.quote)));
      if (event.type !== "text") return;
      // Without a model, the first words are Cuebook's own. With one, the last may be.
      text += text || fromModel ? event.text.replace(atLimit, say(atLimit)) : say(event.text);
      words.innerHTML = toSafeHtml(text);
      linkMarks(words, sources);
    },
    end(note) {
      view.ariaBusy = null;
      if (!text) fill(words, undefined);
      const checked =
        sources.length > 0
          ? say("Its quotations were checked against the article.")
          : say("It quotes nothing from the article.");
      if (text && fromModel)
        view.append(aside(`${say("Written by a language model, which can be wrong.")} ${checked}`));
      if (note) view.append(note);
    },
  };
}

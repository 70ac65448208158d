/** The form that starts a thread, on the article, the selected passage or a widget. */

import type { Comment, Community, Target } from "../../schemas/community.ts";
import { aside, element, fill, form } from "../panels/elements.ts";
import { quoteOf } from "../panels/page-text.ts";
import { call } from "../panels/requests.ts";
import { say } from "../stage/words.ts";
import { type Discussion, textBox } from "./comment.ts";

export interface Composer {
  view: HTMLElement;
  /** Makes the comment one about this selection, if it is of the article's text. */
  select(range: Range | undefined): void;
}

export function createComposer(discussion: Discussion, widgets: Community["widgets"]): Composer {
  const box = textBox(say("Your comment"));
  const quoted = element("blockquote", { className: "cb-place", hidden: true });
  const ofPassage = Object.assign(new Option(say("The selected passage"), "passage"), { disabled: true });
  const ofWidgets = widgets.map(({ id, label }) => {
    const figure = document.querySelector(`#${CSS.escape(id)} figcaption > b`)?.textContent ?? "";
    return new Option(figure + label, id);
  });
  const showQuote = (): void => void Object.assign(quoted, { hidden: about.value !== "passage" });
  const about = element(
    "select",
    { ariaLabel: say("About"), onchange: showQuote },
    new Option(say("The whole article"), ""),
    ofPassage,
    ...ofWidgets,
  );
  let passage: Target | undefined;

  const onSubmit = async (): Promise<void> => {
    const target =
      about.value === "passage" ? passage : about.value ? { kind: "widget", widget: about.value } : undefined;
    const made = await call<Comment>("POST", `/api/articles/${discussion.slug}/comments`, {
      body: box.value,
      target,
    });
    box.value = about.value = "";
    showQuote();
    discussion.add(made).focus();
  };
  return {
    view: form(
      { submit: say("Post comment"), onSubmit },
      about,
      quoted,
      box,
      aside(say("Markdown works. Select text in the article to comment on it.")),
    ),
    select(range) {
      const quote = quoteOf(range);
      if (!quote) return;
      passage = { kind: "passage", ...quote };
      ofPassage.disabled = false;
      about.value = "passage";
      fill(quoted, quote.quote);
      showQuote();
    },
  };
}

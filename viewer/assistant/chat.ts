/** The panel in which a reader questions the article. The conversation lasts as long as the page. */

import type { Question } from "../../schemas/assistant.ts";
import { aside, button, element, fill, problem } from "../panels/elements.ts";
import { highlight, quoteOf, readerPosition } from "../panels/page-text.ts";
import { createPanel, type Visit } from "../panels/panel.ts";
import { Refused, send } from "../panels/requests.ts";
import { say, tongue } from "../stage/words.ts";
import { createAnswerView } from "./answer.ts";
import { readEvents } from "./events.ts";

let show: ((selection?: Range) => void) | undefined;

export function open({ slug, selection }: Visit): void {
  show ??= createChat(slug);
  show(selection);
}

/** With no model, it is a search and says so. */
const wordings = {
  ask: {
    title: say("Ask the article"),
    intro: say("Ask about anything in this article. Answers link to the passages that they come from."),
    field: say("Your question"),
    send: say("Send"),
  },
  search: {
    title: say("Search the article"),
    intro: say("Type a few words to find the passages that hold them."),
    field: say("Words to find"),
    send: say("Find"),
  },
};

/** The server's own account is English, and has a provider's numbers in it. */
function explain({ code, message }: { code: string; message: string }): string {
  return tongue().lang === "en" || code === "model-declined"
    ? message
    : say("The model gave no whole answer. Try again later, or tell the site's operator.");
}

function createChat(slug: string): (selection?: Range) => void {
  const words = wordings[document.querySelector("article[data-answers]") ? "ask" : "search"];
  const history: Question["history"] = [];
  let asking: AbortController | undefined;
  let selected: string | undefined;
  const panel = createPanel(words.title, () => {
    asking?.abort();
    highlight("cb-shown", []);
  });
  const { body } = panel;
  const log = element("div", { role: "log", ariaLabel: say("Conversation") });
  const box = element("input", {
    ariaLabel: words.field,
    placeholder: words.field,
    required: true,
    maxLength: 1000,
    dir: "auto",
    enterKeyHint: "send",
  });
  const submit = element("button", { type: "submit", className: "cb-send" }, words.send);
  const stop = Object.assign(
    button(say("Stop"), () => asking?.abort(), ""),
    { hidden: true },
  );

  async function ask(question: string, signal: AbortSignal): Promise<void> {
    const answer = createAnswerView();
    const asked = element("p", { className: "cb-question", dir: "auto" }, question);
    log.append(asked, answer.view);
    // The answer is followed down only until its question reaches the top.
    const follow = (): void => body.scrollTo(0, asked.offsetTop - 8);
    follow();
    const { anchor, near } = readerPosition();
    const request = { question, history: history.slice(-6), anchor, near: selected ?? near };
    selected = undefined;
    try {
      for await (const event of readEvents(
        await send("POST", `/api/articles/${slug}/ask`, request, signal),
      )) {
        if (event.type === "error") throw new Refused(502, explain(event));
        const following = body.scrollHeight - body.scrollTop - body.clientHeight < 40;
        answer.take(event);
        if (following) follow();
        if (event.type !== "done") continue;
        history.push({ question, answer: answer.text().slice(0, 4000) });
        return answer.end();
      }
      throw new Refused(502, say("The answer was cut off. Try again."));
    } catch (error) {
      answer.end(signal.aborted ? aside(say("Stopped.")) : problem(error));
      if (!signal.aborted) box.value ||= question;
    }
  }

  const onsubmit = async (event: Event): Promise<void> => {
    event.preventDefault();
    const question = box.value.trim();
    if (asking || !question) return;
    asking = new AbortController();
    box.value = "";
    box.focus();
    [submit.hidden, stop.hidden] = [true, false];
    await ask(question, asking.signal);
    if (document.activeElement === stop) box.focus();
    asking = undefined;
    [submit.hidden, stop.hidden] = [false, true];
  };
  fill(body, aside(words.intro), log);
  panel.dialog.append(element("form", { className: "cb-asking", onsubmit }, box, submit, stop));
  return (selection) => {
    selected = quoteOf(selection)?.quote;
    panel.show();
    box.focus();
  };
}

/** Brings questions and scores to life. Only a page that has one loads this. */

import type { QuestionProps, ScoreProps } from "../../components/question.tsx";
import { messageOf } from "../../panels/requests.ts";
import { faultOf } from "../../stage/questions/mark.ts";
import {
  type Asked,
  isOpen,
  type Key,
  notesFor,
  resultOf,
  type Standing,
  totalOf,
} from "../../stage/questions/question.ts";
import { scoreInWords, verdictInWords } from "../../stage/questions/wording.ts";
import { say } from "../../stage/words.ts";
import { emit } from "../reactive/actions.ts";
import { lateBinders } from "../reactive/late.ts";
import type { Scope } from "../reactive/scope.ts";
import { watch } from "../reactive/watch.ts";
import { openFields, shuffleOptions } from "./fields.ts";
import { markHere, markOnServer, type Outcome } from "./markers.ts";

/** The detail of `cuebook:marked`. It is `fresh` for a try that has just been made. */
export interface Marking {
  asked: Asked;
  key?: Key;
  standing?: Standing;
  fresh: boolean;
}

function bindQuestion(
  element: HTMLElement,
  scope: Scope,
  { asked, answerKey: key, shuffle, published }: QuestionProps,
): void {
  const { page, signal } = scope;
  const [button, giveUp] = element.querySelectorAll<HTMLButtonElement>(":scope > .cb-checking > button");
  const box = element.querySelector<HTMLElement>(":scope > .cb-outcome");
  const verdict = box?.querySelector<HTMLElement>(".cb-verdict");
  if (!button || !giveUp || !box || !verdict) return;
  const locale = document.documentElement.lang || "en";
  const announce = (words: string, tone = ""): void => {
    verdict.textContent = words;
    verdict.dataset.tone = tone;
  };
  const fields = openFields(element, asked, scope, announce);
  // Not in the editor, where they would jump at every keystroke.
  if (shuffle && !("cuebookPreview" in window))
    shuffleOptions(element, asked.kind === "order" ? key?.right : undefined);
  let current: Outcome | undefined;
  let busy = false;

  const show = (standing: Outcome | undefined, fresh: boolean): void => {
    current = standing;
    fields.show(standing);
    const earned = standing ? notesFor(asked, standing) : [];
    for (const slot of element.querySelectorAll<HTMLElement>("[data-note]")) {
      const { note = "" } = slot.dataset;
      slot.hidden = !earned.includes(note);
      if (standing?.notes?.[note] === undefined) continue;
      slot.innerHTML = standing.notes[note];
      page.mount(slot, scope);
    }
    announce(
      standing ? verdictInWords(asked, standing) : "",
      standing && (standing.credit === 1 ? "right" : standing.credit > 0 ? "partly" : "wrong"),
    );
    const hadFocus = element.contains(document.activeElement);
    button.disabled = Boolean(standing?.done);
    giveUp.hidden = !key || !standing || standing.done || Boolean(asked.tries) || asked.kind === "task";
    if (hadFocus && standing?.done) box.focus({ preventScroll: true });
    page.store.expose(element.id, {
      ...resultOf(asked, standing),
      credit: standing?.credit ?? null,
      open: isOpen(asked, standing),
    });
    element.dispatchEvent(
      new CustomEvent<Marking>("cuebook:marked", { detail: { asked, key, standing, fresh }, bubbles: true }),
    );
    if (fresh) emit(element, "answered", resultOf(asked, standing));
  };
  const restore = (standing: Outcome | undefined): void => {
    // What was typed before this script arrived stays.
    if (!standing && !current) return;
    fields.write(standing);
    show(standing, false);
  };
  const marker = key
    ? markHere(element.id, asked, key, scope, restore)
    : published
      ? markOnServer(element.id, restore)
      : undefined;
  if (!marker) return;
  button.disabled = Boolean(current?.done);

  const check = async (): Promise<void> => {
    if (busy || current?.done) return;
    const answer = fields.read();
    const fault = faultOf(asked, answer, locale);
    if (fault === "not-a-number") return announce(say("Type a number, such as 12.5 or 12,5."));
    if (fault)
      return announce(
        fault === "empty" ? say("Give an answer first.") : say("This answer is too long to check."),
      );
    // So that a double click does not cost two tries.
    if (JSON.stringify(answer) === JSON.stringify(current?.answer))
      return announce(say("You have just tried that. Change your answer first."));
    busy = true;
    button.ariaBusy = "true";
    try {
      const standing = await marker.check(answer);
      if (JSON.stringify(standing.answer) !== JSON.stringify(fields.read()) && standing.done)
        fields.write(standing);
      show(standing, true);
    } catch (error) {
      announce(messageOf(error), "wrong");
    }
    busy = false;
    button.ariaBusy = null;
  };
  button.addEventListener("click", check, { signal });
  giveUp.addEventListener(
    "click",
    () => {
      restore(marker.giveUp?.());
      box.focus({ preventScroll: true });
    },
    { signal },
  );
  element.addEventListener(
    "keydown",
    (event) => {
      if (
        event.key !== "Enter" ||
        event.isComposing ||
        !(event.target as Element).matches(".cb-blank, [data-option] > label > input")
      )
        return;
      event.preventDefault();
      check();
    },
    { signal },
  );
  // Until then, answers that come back with the page would all be read aloud.
  const speak = (): void => {
    for (const region of element.querySelectorAll(".cb-remark, .cb-outcome")) region.ariaLive = "polite";
  };
  for (const type of ["focusin", "pointerdown"])
    element.addEventListener(type, speak, { signal, once: true });
}

function bindScore(element: HTMLElement, scope: Scope, { questions, pass }: ScoreProps): void {
  watch(scope, () => {
    const total = totalOf(
      questions.map(({ id, points }) => ({
        points,
        credit: (scope.read([id, "credit"]) ?? undefined) as number | undefined,
        open: scope.read([id, "open"]) === true,
      })),
      pass,
    );
    const words = scoreInWords(total, pass, document.documentElement.lang || "en");
    if (element.firstElementChild && element.firstElementChild.textContent !== words)
      element.firstElementChild.textContent = words;
    element.dataset.passed = String(total.passed);
    scope.page.store.expose(element.id, { ...total });
  });
}

Object.assign(lateBinders, { Question: bindQuestion, Score: bindScore });

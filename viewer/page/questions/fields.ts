/** Reads an answer from a question's markup, and writes one back. */
import type { Answer, Asked, Standing } from "../../stage/questions/question.ts";
import { say } from "../../stage/words.ts";
import type { Scope } from "../reactive/scope.ts";

export interface Fields {
  read(): Answer;
  /** Without a standing, it empties them. */
  write(standing?: Standing): void;
  /** Says which are right, and locks them once the question is done. */
  show(standing?: Standing): void;
}

export function openFields(
  question: HTMLElement,
  { kind, reads }: Asked,
  scope: Scope,
  announce: (words: string) => void,
): Fields {
  const list = question.querySelector(":scope > .cb-options");
  const options = (): HTMLElement[] => [...(list?.children ?? [])] as HTMLElement[];
  const idOf = (option: HTMLElement): string => option.dataset.option ?? "";
  const boxOf = (option: HTMLElement) => option.querySelector<HTMLInputElement>(":scope > label > input");
  const blanks = [...question.querySelectorAll<HTMLInputElement>(".cb-blank")];

  list?.addEventListener(
    "click",
    ({ target }) => {
      const [step, item] = [
        Number((target as HTMLElement).dataset.move),
        (target as HTMLElement).parentElement,
      ];
      if (!step || !item) return;
      // Its neighbour is moved, since an element that moves loses the focus.
      const neighbour = step < 0 ? item.previousElementSibling : item.nextElementSibling;
      if (neighbour) item[step < 0 ? "after" : "before"](neighbour);
      announce(
        say("Now {place} of {count}.", { place: options().indexOf(item) + 1, count: options().length }),
      );
    },
    { signal: scope.signal },
  );

  return {
    read() {
      if (kind === "task") return reads.map((path) => JSON.stringify(scope.read(path.split(".")) ?? null));
      if (!list) return blanks.map(({ value }) => value);
      return kind === "order"
        ? options().map(idOf)
        : options()
            .filter((option) => boxOf(option)?.checked)
            .map(idOf)
            .sort();
    },
    write(standing) {
      const { answer = [] } = standing ?? {};
      for (const [index, blank] of blanks.entries()) blank.value = answer[index] ?? "";
      for (const option of options())
        Object.assign(boxOf(option) ?? {}, { checked: answer.includes(idOf(option)) });
      if (kind === "order" && standing)
        list?.append(...options().sort((a, b) => answer.indexOf(idOf(a)) - answer.indexOf(idOf(b))));
    },
    show(standing) {
      const { answer = [], parts = [], done = false } = standing ?? {};
      const flag = (element: HTMLElement, right: boolean | undefined): void =>
        right === undefined
          ? element.removeAttribute("data-right")
          : element.setAttribute("data-right", String(right));
      for (const option of options()) flag(option, parts[answer.indexOf(idOf(option))]);
      for (const [index, blank] of blanks.entries()) {
        flag(blank, parts[index]);
        Object.assign(blank, { readOnly: done, ariaInvalid: parts[index] === false ? "true" : null });
      }
      for (const control of list?.querySelectorAll(":scope > * > label > input, [data-move]") ?? [])
        control.toggleAttribute("disabled", done);
    },
  };
}

/** Mixes the options, though never into the order `unless`. */
export function shuffleOptions(question: HTMLElement, unless?: string[]): void {
  const list = question.querySelector(":scope > .cb-options");
  const mixed = ([...(list?.children ?? [])] as HTMLElement[])
    .map((option) => ({ option, place: Math.random() }))
    .sort((a, b) => a.place - b.place)
    .map(({ option }) => option);
  list?.append(
    ...(mixed.every((option, index) => option.dataset.option === unless?.[index]) ? mixed.reverse() : mixed),
  );
}

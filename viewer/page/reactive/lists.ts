/** `<For>`: items are added and removed at the end, and the rest are told their new values. */

import { type Signal, signal, untracked } from "@preact/signals-core";
import { type ForProps, mostShownItems, suffixMark } from "../../components/scope.ts";
import { idsFor } from "../../stage/ids.ts";
import { type Expression, isSame, type Lookup } from "../../stage/state/expression.ts";
import { lateBinders } from "./late.ts";
import { resolve, type Scope } from "./scope.ts";
import { watch } from "./watch.ts";

/** Lists inside lists multiply, so the page as a whole has a limit too. */
let itemsOnPage = 0;
const mostOnPage = 5000;

/** The path that an expression such as `quiz.answers` names, if it is that simple. */
function pathOf(expression: Expression | undefined): string[] | undefined {
  if (expression?.[0] === "name") return [expression[1]];
  const parent =
    expression?.[0] === "member" && expression[2][0] === "value" ? pathOf(expression[1]) : undefined;
  return parent && expression?.[0] === "member" ? [...parent, String(expression[2][1])] : undefined;
}

function bindFor(element: HTMLElement, scope: Scope, props: ForProps): void {
  const { page } = scope;
  const { as = "item" } = props;
  const template = element.querySelector(":scope > template");
  const listPath = pathOf(props.bound?.each);
  const items: { element: Element; value: Signal<unknown>; end: AbortController }[] = [];
  /** The items that the server drew. */
  const drawn = [...element.querySelectorAll(":scope > [data-suffix]")];

  const add = (value: unknown, index: number): void => {
    if (!drawn[index])
      element.insertAdjacentHTML(
        "beforeend",
        template?.innerHTML.replaceAll(suffixMark(props.depth ?? 0), String(index)) ?? "",
      );
    const item = {
      element: drawn[index] ?? element.lastElementChild ?? element,
      value: signal(value),
      end: new AbortController(),
    };
    delete drawn[index];
    items.push(item);
    itemsOnPage++;
    item.end.signal.addEventListener("abort", () => itemsOnPage--);
    const lookup: Lookup = (name) => {
      if (name === as) return item.value.value;
      if (name === "index") return index;
      return scope.lookup(
        /^ww_\w+$/.test(name)
          ? (idsFor(name, item.element).find((id) => document.getElementById(id)) ?? name)
          : name,
      );
    };
    const locate = (path: string[]): string[] =>
      scope.locate(path[0] === as && listPath ? [...listPath, String(index), ...path.slice(1)] : path);
    page.mount(item.element, {
      ...scope,
      lookup,
      locate,
      item: () => item.value.peek(),
      signal: item.end.signal,
    });
  };

  watch(scope, () => {
    const { each } = resolve(scope, props);
    const list = Array.isArray(each) ? each.slice(0, mostShownItems) : [];
    untracked(() => {
      const count = items.length;
      for (const gone of items.splice(list.length)) {
        gone.end.abort();
        gone.element.remove();
      }
      list.forEach((value, index) => {
        const item = items[index];
        if (item && !isSame(item.value.peek(), value)) item.value.value = value;
        if (!item && itemsOnPage < mostOnPage) add(value, index);
      });
      for (const unused of drawn.splice(0)) unused?.remove();
      if (items.length !== count) page.rearranged();
    });
  });
  scope.signal.addEventListener("abort", () => {
    for (const { end } of items) end.abort();
  });
}

lateBinders.For = bindFor;

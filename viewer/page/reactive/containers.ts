/** Components whose children the server has drawn, and which only need listeners. */

import { signal } from "@preact/signals-core";
import type { Bound } from "../../components/scope.ts";
import { type Action, emit, perform } from "./actions.ts";
import { lateBinders } from "./late.ts";
import { resolve, type Scope } from "./scope.ts";
import { watch } from "./watch.ts";

function bindButton(element: HTMLElement, scope: Scope, props: Bound<Action & { disabled?: unknown }>): void {
  watch(
    scope,
    () => void element.toggleAttribute("disabled", Boolean(resolve(scope, props, {}, ["disabled"]).disabled)),
  );
  const click = (): void => {
    perform(element, scope, props, { name: "click" });
    emit(element, "click");
  };
  element.addEventListener("click", click, { signal: scope.signal });
}

/** The browser checks the controls, and says what is wrong, before it fires `submit`. */
function bindForm(element: HTMLElement, scope: Scope, props: Bound<Action>): void {
  const pending = signal(new Map<string, [string[], unknown]>());
  const fields = new Map<string, string[]>();
  const read = (path: string[]): unknown => {
    fields.set(path.join("."), path);
    const held = pending.value.get(path.join("."));
    return held ? held[1] : scope.read(path);
  };
  const write = (path: string[], value: unknown): void => {
    pending.value = new Map(pending.peek()).set(path.join("."), [path, value]);
  };
  scope.page.mount(element, { ...scope, read, write, held: true });

  const clear = (): void => {
    pending.value = new Map();
  };
  const submit = (event: Event): void => {
    event.preventDefault();
    scope.page.store.set([...pending.peek().values()]);
    clear();
    const data = Object.fromEntries([...fields].map(([name, path]) => [name, scope.read(path)]));
    perform(element, scope, props, { name: "submit", data });
    emit(element, "submit", data);
  };
  element.addEventListener("submit", submit, { signal: scope.signal });
  addEventListener("cuebook:reset", clear, { signal: scope.signal });
}

/** The keys are those of the ARIA tabs pattern. */
function bindTabs(element: HTMLElement, { signal: ends }: Scope): void {
  const tabs = [...element.querySelectorAll<HTMLElement>(':scope > [role="tablist"] > *')];
  const panels = [...element.querySelectorAll(':scope > [role="tabpanel"]')];
  const select = (chosen: number): void => {
    tabs.forEach((tab, index) => {
      Object.assign(tab, { ariaSelected: String(index === chosen), tabIndex: index === chosen ? 0 : -1 });
      panels[index]?.toggleAttribute("data-away", index !== chosen);
    });
  };
  tabs.forEach((tab, index) => {
    tab.addEventListener("click", () => select(index), { signal: ends });
    tab.addEventListener(
      "keydown",
      (event) => {
        const next = {
          ArrowRight: index + 1,
          ArrowLeft: index - 1 + tabs.length,
          Home: 0,
          End: tabs.length - 1,
        }[event.key];
        if (next === undefined) return;
        event.preventDefault();
        select(next % tabs.length);
        tabs[next % tabs.length]?.focus();
      },
      { signal: ends },
    );
  });
  const showTarget = (): void => {
    const target = document.querySelector(":target");
    const holder = panels.findIndex((panel) => panel.hasAttribute("data-away") && panel.contains(target));
    if (holder < 0) return;
    select(holder);
    target?.scrollIntoView();
  };
  addEventListener("hashchange", showTarget, { signal: ends });
  showTarget();
}

Object.assign(lateBinders, { Button: bindButton, Form: bindForm, Tabs: bindTabs });

/** The article's state as signals, so that a change reaches only what reads it. */
import { batch, computed, type ReadonlySignal, type Signal, signal } from "@preact/signals-core";
import { mostSize, sizeOf } from "../../stage/state/evaluate.ts";
import { type Expression, isSame, type Lookup, member } from "../../stage/state/expression.ts";
import { attempt, fits, type Model, refit, withValue } from "../../stage/state/model.ts";
import type { Memory } from "../memory/memory.ts";

/** Who made a change. A `reader`'s is remembered; one that follows from `scroll` is worked out again instead. */
export type Cause = "reader" | "scroll" | "server" | "elsewhere";

export interface Store {
  model: Model;
  lookup: Lookup;
  work(expression: Expression, lookup: Lookup): unknown;
  /** Changes several paths at once. A value of the wrong type is refused, and reported. */
  set(changes: [path: string[], value: unknown][], cause?: Cause): void;
  expose(widget: string, values: Record<string, unknown>): void;
  /** The names whose values came from a link. */
  linked?: string[];
  /** The cause of the change now being passed on. */
  cause: Cause;
  /** Hears of each state value that changes, after everything that reads it is up to date. */
  onChange?(name: string, value: unknown, cause: Cause): void;
  report(message: string): void;
  stop(): void;
}

export function createStore(
  model: Model,
  exposed: Record<string, unknown>,
  memory: Memory,
  report: Store["report"],
): Store {
  const locale = document.documentElement.lang || "en";
  const restored = (name: string, saved: unknown): unknown =>
    refit(saved, model.state[name], model.types[name]);
  const state = new Map(
    Object.keys(model.state).map((name) => [
      name,
      signal(restored(name, model.served && !memory.isLinked() ? undefined : memory.get(name))),
    ]),
  );
  const widgets = new Map<string, Signal<unknown>>();
  const derived = new Map<string, ReadonlySignal<unknown>>();

  const widget = (id: string): Signal<unknown> => {
    const known = widgets.get(id) ?? signal(member(exposed, id.split("-")[0]));
    widgets.set(id, known);
    return known;
  };
  const lookup: Lookup = (name) =>
    (state.get(name) ?? derived.get(name) ?? (name.startsWith("ww_") ? widget(name) : undefined))?.value;
  const work: Store["work"] = (expression, look) =>
    attempt(expression, look, locale, (problem) => report(`An expression was stopped. ${problem}`));
  for (const [name, expression] of model.derived)
    derived.set(
      name,
      computed(() => work(expression, lookup)),
    );

  const because = (cause: Cause, change: () => void): void => {
    const before = store.cause;
    store.cause = cause;
    batch(change);
    store.cause = before;
  };
  const set: Store["set"] = (changes, cause = "reader") => {
    const changed = new Set<string>();
    because(cause, () => {
      for (const [[name = "", ...rest], value] of changes) {
        const cell = state.get(name);
        const next = withValue(cell?.peek(), rest, value);
        if (!cell || !fits(next, model.types[name]) || sizeOf(next) > mostSize) {
          report(
            `"${[name, ...rest].join(".")}" was not set to ${JSON.stringify(value)?.slice(0, 80)}, which is too large or of another type than it holds.`,
          );
        } else if (!isSame(next, cell.peek())) {
          cell.value = next;
          changed.add(name);
        }
      }
    });
    for (const name of changed) {
      if (cause === "reader" && !model.served?.includes(name)) memory.set(name, state.get(name)?.peek());
      store.onChange?.(name, state.get(name)?.peek(), cause);
    }
  };

  const store: Store = {
    model,
    lookup,
    work,
    set,
    report,
    cause: "elsewhere",
    linked: memory.isLinked()
      ? [...state].filter(([name, cell]) => !isSame(cell.peek(), model.state[name])).map(([name]) => name)
      : undefined,
    expose(id, values) {
      const next = { ...(widget(id).peek() as object), ...values };
      if (sizeOf(next) <= mostSize && !isSame(next, widget(id).peek()))
        because("reader", () => Object.assign(widget(id), { value: next }));
    },
    stop: memory.listen(
      (name, value) =>
        state.has(name) &&
        !model.served?.includes(name) &&
        set([[[name], restored(name, value)]], "elsewhere"),
    ),
  };
  return store;
}

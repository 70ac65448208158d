/** What a Button, a Form or an `<On>` does. */
import { untracked } from "@preact/signals-core";
import type { Bound } from "../../components/scope.ts";
import { resolve, type Scope, setAll } from "./scope.ts";

export interface Action {
  when?: unknown;
  set?: Record<string, unknown>;
  target?: string;
  cue?: string;
  params?: Record<string, unknown>;
  marker?: string;
  handler?: string;
  payload?: unknown;
}

export const longestChain = 100;
export const loopMessage =
  "A loop of events was cut off. Look for <On> tags, or packs, that set each other off.";

/** For each visual that an action has just cued, how long a chain of actions led to that. */
export const chains = new WeakMap<Element, { length: number; at: number }>();

export function emit(element: Element, name: string, data?: unknown): void {
  element.dispatchEvent(
    new CustomEvent("cuebook:event", { detail: { name, data }, bubbles: true, composed: true }),
  );
}

/** Every expression is worked out before anything changes, so `{ a: b, b: a }` swaps. */
export function perform(
  element: HTMLElement,
  scope: Scope,
  action: Bound<Action>,
  event: { name: string; data?: unknown; widget?: string },
  chain = 0,
): void {
  const resolved = untracked(() => resolve(scope, action, { event: event.data }));
  const { set, target, cue, params, marker, handler, payload } = resolved;
  if ("when" in resolved && !resolved.when) return;
  setAll(scope, set);
  const visual = target && scope.page.stage.find(target, element);
  if (visual) {
    chains.set(visual.element, { length: chain + 1, at: Date.now() });
    visual.click({ name: cue, params, marker });
  }
  if (handler)
    scope.page.call?.(
      handler,
      "payload" in resolved ? payload : event.data,
      element,
      event.name,
      scope.item?.(),
      event.widget,
    );
}

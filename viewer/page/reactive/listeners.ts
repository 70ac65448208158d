/** `<On>`: it hears a widget's events, a pack's markers, or a change of state. */
import { effect } from "@preact/signals-core";
import type { Bound } from "../../components/scope.ts";
import { idsFor } from "../../stage/ids.ts";
import { isSame, toPath } from "../../stage/state/expression.ts";
import type { Traffic } from "../../stage/visual.ts";
import { type Action, chains, longestChain, loopMessage, perform } from "./actions.ts";
import { lateBinders } from "./late.ts";
import type { Scope } from "./scope.ts";

function bindOn(
  element: HTMLElement,
  scope: Scope,
  on: Bound<Action & { source?: string; event?: string; reached?: string; change?: string }>,
): void {
  const { page, signal } = scope;
  const { source, change } = on;
  let second = { from: 0, count: 0 };

  const hear = (event: Event, name: string, data: unknown): void => {
    const sender = event.target as Element;
    const meant =
      source &&
      (idsFor(source, element).some((id) => sender.id === id || sender.id.startsWith(`${id}-`)) ||
        page.stage.find(source, element)?.element === sender);
    const own =
      source &&
      idsFor(source, element)
        .map((id) => document.getElementById(id))
        .find(Boolean);
    if (!meant || (own && own !== sender) || element.parentElement?.closest("[hidden]")) return;
    if (Date.now() - second.from > 1000) second = { from: Date.now(), count: 0 };
    const led = chains.get(sender);
    const chain = led && Date.now() - led.at < 250 ? led.length : 0;
    queueMicrotask(() => chains.get(sender) === led && chains.delete(sender));
    if (chain >= longestChain || ++second.count > 400) page.store.report(loopMessage);
    else perform(element, scope, on, { name, data, widget: sender.id }, chain);
  };
  addEventListener(
    "cuebook:event",
    (event) => {
      const { name, data } = (event as CustomEvent).detail;
      if (name === on.event) hear(event, name, data);
    },
    { signal },
  );
  addEventListener(
    "cuebook:message",
    (event) => {
      const { message } = (event as CustomEvent<Traffic>).detail;
      if (message.type === "marker" && message.name === on.reached)
        hear(event, "marker", { name: message.name });
    },
    { signal },
  );

  if (!change) return;
  let last: { value: unknown } | undefined;
  const stop = effect(() => {
    const value = scope.read(scope.locate(toPath(change)));
    const data = { value, previous: last?.value };
    // Another tab has acted on its own changes already.
    const fresh =
      last &&
      !isSame(value, last.value) &&
      page.store.cause !== "elsewhere" &&
      !element.parentElement?.closest("[hidden]");
    last = { value };
    if (fresh) page.later(() => perform(element, scope, on, { name: "change", data }));
  });
  signal.addEventListener("abort", stop);
}

lateBinders.On = bindOn;

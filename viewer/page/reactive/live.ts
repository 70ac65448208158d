/** Joins the article's state to the server's copy of it. Only articles that use handlers load this. */

import type { Change, LiveEvent, Outcome, Patch } from "../../../schemas/live.ts";
import { member } from "../../stage/state/expression.ts";
import { withValue } from "../../stage/state/model.ts";
import { say } from "../../stage/words.ts";
import type { Page } from "./scope.ts";

type Unnumbered<Event> = Event extends unknown ? Omit<Event, "tab" | "number"> : never;

interface Waiting {
  event: LiveEvent;
  from?: Element | null;
  sent?: boolean;
}

export function applyChanges(state: unknown, changes: Change[]): unknown {
  return changes.reduce((whole, [how, path, value]) => {
    const old = path.reduce(member, whole) as string;
    return withValue(whole, path, how === "append" ? old.concat(value as string) : value);
  }, state);
}

/** Shows a message after a widget, in place of any earlier one. */
function tell(widget: Element | null | undefined, message?: string): void {
  if (widget?.nextElementSibling?.matches(".cb-said")) widget.nextElementSibling.remove();
  if (message)
    widget?.after(
      Object.assign(document.createElement("span"), {
        className: "cb-said",
        role: "alert",
        textContent: message,
      }),
    );
}

export function connect({ store }: Page, article: HTMLElement, path: string): NonNullable<Page["call"]> {
  const tab = [...crypto.getRandomValues(new Uint32Array(3))].map((part) => part.toString(36)).join("");
  const names = store.model.served ?? [];
  const notice = Object.assign(document.createElement("div"), { className: "cb-connection", role: "status" });
  let waiting: Waiting[] = [];
  let count = 0;
  let socket: WebSocket | undefined;
  let server: { state: unknown; version?: number } = { state: {} };
  let failures = 0;
  let planned = false;

  const flush = (): void => {
    for (const one of socket?.readyState === WebSocket.OPEN ? waiting.filter(({ sent }) => !sent) : []) {
      socket?.send(JSON.stringify(one.event));
      one.sent = true;
    }
  };
  /** A run of changes, such as from a slider, becomes one event until it has been sent. */
  let open: Record<string, unknown> | undefined;
  const enqueue = (event: Unnumbered<LiveEvent>, from?: Element | null): void => {
    open = event.type === "set" ? event.values : undefined;
    waiting.push({ event: { ...event, tab, number: ++count }, from });
    if (planned) return;
    planned = true;
    setTimeout(() => {
      planned = false;
      open = undefined;
      flush();
    }, 40);
  };

  const finish = ({ event, from }: Waiting, outcome: Outcome | undefined): void => {
    if (event.type === "call" && !waiting.some((other) => other.from === from))
      from?.removeAttribute("aria-busy");
    if (outcome?.error) from ? tell(from, outcome.error) : store.report(outcome.error);
    if (outcome?.download)
      Object.assign(document.createElement("a"), {
        href: outcome.download.url,
        download: outcome.download.name,
      }).click();
  };
  const receive = ({ from, to, changes, done, outcomes }: Patch): void => {
    if (from !== server.version) {
      socket?.close();
      return;
    }
    server = { state: applyChanges(server.state, changes), version: to };
    const finished = waiting.filter(({ event }) => event.number <= done);
    waiting = waiting.slice(finished.length);
    // What the reader has changed since stays as they left it, until the server has heard of it.
    const ahead = waiting.flatMap(({ event }) => (event.type === "set" ? Object.keys(event.values) : []));
    const known = names.filter((name) => !ahead.includes(name) && member(server.state, name) !== undefined);
    store.set(
      known.map((name) => [[name], member(server.state, name)]),
      finished.some(({ event }) => event.type === "call") ? "server" : "elsewhere",
    );
    for (const one of finished)
      finish(
        one,
        outcomes.find(({ number }) => number === one.event.number),
      );
  };

  const dial = (): void => {
    socket = new WebSocket(`${location.origin.replace("http", "ws")}${path}?tab=${tab}`);
    socket.onopen = () => {
      open = undefined;
      server.version = undefined;
      for (const one of waiting) one.sent = false;
      flush();
    };
    socket.onmessage = ({ data }) => {
      failures = 0;
      notice.textContent = "";
      receive(JSON.parse(data));
    };
    socket.onclose = ({ code }) => {
      if (code === 4403)
        notice.textContent = say("This article has changed, or you were signed out. Reload the page.");
      else setTimeout(dial, Math.min(15_000, 250 * 2 ** failures++) * (1 + Math.random()));
      if (failures > 2)
        notice.textContent = say(
          "The server cannot be reached. What you do is kept, and sent when it can be.",
        );
    };
  };

  store.onChange = (name, value, cause) => {
    if (cause !== "reader" && cause !== "scroll") return;
    if (open) open[name] = value;
    else enqueue({ type: "set", values: { [name]: value } }, document.activeElement?.closest('[id^="ww_"]'));
  };
  addEventListener("cuebook:reset", () => enqueue({ type: "reset" }));
  addEventListener("cuebook:share", (event) =>
    Object.assign(
      (event as CustomEvent).detail,
      Object.fromEntries(names.map((name) => [name, store.lookup(name)])),
    ),
  );
  for (const name of names)
    if (store.linked?.includes(name)) enqueue({ type: "set", values: { [name]: store.lookup(name) } });
  article.append(notice);
  dial();

  return (handler, payload, from, event, item, widget = from.id) => {
    tell(from);
    from.setAttribute("aria-busy", "true");
    enqueue({ type: "call", handler, payload, widget, event, item }, from);
  };
}

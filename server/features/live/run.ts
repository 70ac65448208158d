/** Applies one event to one reader's state: all of it, or on a throw or a time-out none of it. */
import { setTimeout as pause } from "node:timers/promises";
import type { Outcome } from "../../../schemas/live.ts";
import { isSame } from "../../../viewer/stage/state/expression.ts";
import { describeIssue, quote } from "../../base/diagnostics.ts";
import { holds } from "../../core/accounts/actor.ts";
import type { GuardedHandler, HandlerContext } from "../../platform/handlers/define.ts";
import type { State } from "../../platform/handlers/module.ts";
import { withoutSecrets } from "../../platform/handlers/secrets.ts";
import { createContext, type Occasion } from "./context.ts";
import { type LiveRecord, type Tab, type Write, withRecord } from "./record.ts";
import { applyValues, checkResult, Declined, mostCharacters, openState, valueAt } from "./rules.ts";

const mostTabs = 50;
const showingMilliseconds = 60;

export function runEvent(occasion: Occasion): Promise<void> {
  const { site, reader, event, live } = occasion;
  return withRecord(site, reader, async (record, write) => {
    const tab: Tab = new Map(record.tabs).get(event.tab) ?? { started: 0, done: 0, outcomes: [] };
    if (event.number <= tab.done) return;
    const marked = (change: Partial<Tab>): LiveRecord["tabs"] => [
      ...record.tabs.filter(([name]) => name !== event.tab).slice(-mostTabs),
      [event.tab, { ...tab, ...change }],
    ];
    const outcome: Outcome = { number: event.number };
    let state = record.state;
    try {
      if (event.number <= tab.started)
        throw new Declined(
          "The server restarted while it was doing this, so nothing was changed. Try again.",
        );
      if (event.type === "call") await write({ shown: null, tabs: marked({ started: event.number }) });
      state =
        event.type === "reset"
          ? {}
          : await change(occasion, openState(record.state, occasion.module, live.outline), outcome, write);
    } catch (error) {
      const where = {
        article: live.article.slug,
        handler: event.type === "call" ? event.handler : undefined,
      };
      if (error instanceof Declined)
        site.log.info({ ...where, reason: error.message }, "an event was declined");
      else site.log.error({ ...where, err: error }, "a handler failed");
      outcome.error =
        error instanceof Declined
          ? error.message
          : "That did not work, because of an error on the server. Nothing was changed.";
      delete outcome.download;
    }
    const outcomes = outcome.error || outcome.download ? [...tab.outcomes.slice(-9), outcome] : tab.outcomes;
    await write({
      state,
      shown: null,
      tabs: marked({ started: event.number, done: event.number, outcomes }),
    });
  });
}

function admit({ module, live, user }: Occasion, name: string): GuardedHandler<State, unknown> {
  const handler = live.outline.handlers.some((named) => named.name === name)
    ? module.handlers.get(name)
    : undefined;
  if (!handler)
    throw new Declined(
      `This article has no handler ${quote(name)}. Reload the page, and tell its author if that does not help.`,
    );
  if (handler.role && !holds(user, handler.role))
    throw new Declined(user ? `This needs the ${handler.role} role.` : "Sign in to do this.");
  return handler;
}

/** The handler works on a copy, which is looked at as it runs and is kept only if all goes well. */
async function change(occasion: Occasion, before: State, outcome: Outcome, write: Write): Promise<State> {
  const { event, module, live, site } = occasion;
  const handler = event.type === "call" ? admit(occasion, event.handler) : undefined;
  const seconds = handler?.seconds ?? site.settings.CUEBOOK_HANDLER_SECONDS;
  const timing = new AbortController();
  const context = createContext(occasion, timing.signal, outcome);
  const state = structuredClone(before);

  const work = (async () => {
    if (event.type === "set") applyValues(state, event.values, module, live.outline);
    if (handler && event.type === "call")
      await callHandler(occasion, handler, event.handler, event.payload, state, context);
    await settle(occasion, before, state, context);
  })();
  const finished = work.then(
    () => true,
    () => true,
  );

  const deadline = Date.now() + seconds * 1000;
  let shown = withoutSecrets(before);
  while (!(await Promise.race([finished, pause(showingMilliseconds, false, { ref: false })]))) {
    if (Date.now() > deadline) {
      timing.abort();
      site.log.error(
        { article: live.article.slug, handler: event.type === "call" && event.handler, seconds },
        "a handler ran out of time",
      );
      throw new Declined(`That took longer than ${seconds} seconds and was stopped. Nothing was changed.`);
    }
    const now = withoutSecrets({ ...state, ...calculate(occasion, state) });
    if (!isSame(now, shown) && JSON.stringify(now).length <= mostCharacters)
      await write({ shown: now as State });
    shown = now;
  }
  await work;
  checkResult(state, module);
  return JSON.parse(JSON.stringify(state));
}

async function callHandler(
  { module }: Occasion,
  handler: GuardedHandler<State, unknown>,
  name: string,
  given: unknown,
  state: State,
  context: HandlerContext,
): Promise<void> {
  const parsed = await handler.payload?.safeParseAsync(given, { reportInput: true });
  if (parsed?.error) throw new Declined(parsed.error.issues.slice(0, 3).map(describeIssue).join(" "));
  const call = { state, payload: parsed ? parsed.data : given, context };
  const from = async (index: number): Promise<void> => {
    const wrap = module.middleware[index];
    await (wrap ? wrap({ ...call, name }, () => from(index + 1)) : handler.run(call));
  };
  await from(0);
}

function calculate({ module }: Occasion, state: State): State {
  const values = { ...state };
  for (const [name, work] of Object.entries(module.calculated)) values[name] = work?.(values);
  return values;
}

/** Calculated values and subscriptions follow each other until nothing more changes. */
async function settle(
  occasion: Occasion,
  start: State,
  state: State,
  context: HandlerContext,
): Promise<void> {
  for (let before = start, round = 0; round < 20; round++) {
    Object.assign(state, calculate(occasion, state));
    const now = structuredClone(state);
    const due = Object.entries(occasion.module.subscriptions).filter(
      ([path]) => !isSame(valueAt(before, path), valueAt(now, path)),
    );
    if (due.length === 0) return;
    for (const [path, subscriber] of due)
      await subscriber?.({
        state,
        context,
        payload: { value: valueAt(now, path), previous: valueAt(before, path) },
      });
    before = now;
  }
  throw new Error("Subscriptions went on changing each other's values for 20 rounds.");
}

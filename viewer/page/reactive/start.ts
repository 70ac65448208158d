/** Joins an article's state to its page. Only pages that have state, controls or the like load this. */

import type { PageModel } from "../../components/scope.ts";
import type { CueConfig } from "../../stage/config.ts";
import type { Stage } from "../../stage/stage.ts";
import { isRecord, toText } from "../../stage/state/expression.ts";
import type { Traffic } from "../../stage/visual.ts";
import type { Memory } from "../memory/memory.ts";
import { longestChain, loopMessage } from "./actions.ts";
import { late, lateBinders } from "./late.ts";
import { type Binder, type Page, resolve, rootScope } from "./scope.ts";
import { createStore } from "./store.ts";
import { watch } from "./watch.ts";

interface Options {
  stage: Stage;
  memory: Memory;
  printing?: boolean;
  liveUrl?: string;
}

/** Returns the way to undo it all, which the editor's preview does before each new rendering. */
export function startReactive(
  article: HTMLElement,
  { stage, memory, printing = false, liveUrl }: Options,
): () => void {
  const ending = new AbortController();
  const { signal } = ending;
  const { exposed, ...model }: PageModel = JSON.parse(article.dataset.model ?? "");
  const said = new Set<string>();
  const store = createStore(model, exposed, memory, (message) => {
    if (said.has(message) || said.size > 20) return;
    said.add(message);
    console.warn(`Cuebook: ${message}`);
    article.dispatchEvent(new CustomEvent("cuebook:error", { detail: { message }, bubbles: true }));
  });
  const addStateCue = late.createStateCues?.(article, signal);

  const binders: Record<string, Binder> = {
    Text: (element, scope, props) =>
      watch(scope, () => {
        const text = toText(resolve<{ value: unknown }>(scope, props).value);
        if (element.textContent !== text) element.textContent = text;
      }),
    If: (element, scope, props) =>
      watch(scope, () => {
        const hidden = !resolve<{ when: unknown }>(scope, props).when;
        if (element.hidden !== hidden) element.hidden = hidden;
      }),
    Visual: (element, scope, props) =>
      watch(scope, () => {
        const bound = resolve<{ props: unknown }>(scope, props).props;
        if (!stage.visuals.has(element)) stage.refresh();
        const visual = stage.visuals.get(element);
        if (visual) Object.assign(visual, { bound: isRecord(bound) ? bound : undefined }).inform();
      }),
    Cue(element, scope, props) {
      if (props.set || props.bound?.set || props.bind) addStateCue?.(element, scope, props);
      if (!props.bound?.params && !props.bound?.fill) return;
      if (!stage.cueOf(element)) stage.refresh();
      watch(scope, () => {
        const { params, fill } = resolve<CueConfig>(scope, props, {}, ["params", "fill"]);
        Object.assign(stage.cueOf(element) ?? {}, { params, fill });
        if (fill) for (const visual of stage.visuals.values()) visual.follow();
      });
    },
    ...lateBinders,
  };

  const queue: (() => void)[] = [];
  const page: Page = {
    store,
    stage,
    memory,
    printing,
    mount(root, scope) {
      for (const element of [...root.children] as HTMLElement[]) {
        const { use: name, with: props } = element.dataset;
        const binder = name && binders[name];
        if (binder) binder(element, scope, JSON.parse(props ?? "{}"));
        else if (name) late.bindView?.(element, scope, name, JSON.parse(props ?? "{}"));
        // These mount their own children, under scopes of their own.
        if (!name || (binder && name !== "For" && name !== "Form")) page.mount(element, scope);
      }
    },
    rearranged: () => queueMicrotask(stage.refresh),
    later(work) {
      if (queue.push(work) > 1) return;
      queueMicrotask(() => {
        for (let round = 0, done = 0; done < queue.length; round++) {
          if (round >= longestChain || done > longestChain ** 2) {
            store.report(loopMessage);
            break;
          }
          for (const end = queue.length; done < end; ) queue[done++]?.();
        }
        queue.length = 0;
      });
    },
  };

  addEventListener(
    "cuebook:message",
    (event) => {
      const { message } = (event as CustomEvent<Traffic>).detail;
      if (message.type === "expose") store.expose((event.target as Element).id, message.values);
    },
    { signal },
  );
  if (model.served && liveUrl) {
    // What the reader does while it loads is passed on in order.
    const live = import("./live.ts").then(({ connect }) => ({ call: connect(page, article, liveUrl) }));
    store.onChange = (...change) => void live.then(() => store.onChange?.(...change));
    page.call = (...call) => void live.then((connected) => connected.call(...call));
  } else
    page.call = (handler) => store.report(`The handler "${handler}" runs only in the published article.`);
  page.mount(article, rootScope(page, signal));
  return () => {
    ending.abort();
    store.stop();
    for (const visual of stage.visuals.values()) visual.bound = undefined;
  };
}

export { loadParts } from "./parts.ts";

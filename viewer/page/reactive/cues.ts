/**
 * Cues that set state. Like a pack, each value follows the reader's place: it is what its last reached cue
 * says, and above them all it is what it was at the start.
 */

import type { Bound } from "../../components/scope.ts";
import type { CueConfig } from "../../stage/config.ts";
import { type Cue, decide, type Position } from "../../stage/cues.ts";
import { measurePosition } from "../../stage/measure.ts";
import { member, toPath } from "../../stage/state/expression.ts";
import { late } from "./late.ts";
import { resolve, type Scope, setAll } from "./scope.ts";

export type StateCue = Bound<CueConfig & { set?: Record<string, unknown>; bind?: string }>;

interface Placed {
  element: HTMLElement;
  scope: Scope;
  given: StateCue;
  cue: CueConfig;
}

function createStateCues(
  article: Element,
  signal: AbortSignal,
): (element: HTMLElement, scope: Scope, given: StateCue) => void {
  const placed = new Map<Cue, Placed>();
  const tracks = new Map<string, { position: Position; spent: Set<Cue> }>();
  const keysOf = ({ given }: Placed): string[] =>
    given.bound?.set?.[0] === "object"
      ? given.bound.set[1].map(([key]) => key)
      : Object.keys(given.set ?? {});
  let count = 0;

  const follow = (): void => {
    planned = false;
    const all = [...placed.values()];
    const position = measurePosition(article, all);
    for (const { scope, given, cue } of all)
      if (given.bind) setAll(scope, { [given.bind]: position.get(cue) ?? 0 }, "scroll");
    for (const key of new Set(all.flatMap(keysOf))) {
      const own = all.filter((one) => keysOf(one).includes(key));
      const before = tracks.get(key) ?? { position: new Map(), spent: new Set() };
      const after: Position = new Map([...position].filter(([cue]) => own.some((one) => one.cue === cue)));
      const { messages, spent } = decide(before.position, after, before.spent);
      tracks.set(key, { position: after, spent });
      for (const message of messages) {
        const one = message.type === "cue" && own.find(({ cue }) => cue.name === message.name);
        if (one) setAll(one.scope, { [key]: member(resolve(one.scope, one.given).set, key) }, "scroll");
      }
      const scope = own[0]?.scope;
      if (scope && after.size === 0 && before.position.size > 0 && spent.size === 0) {
        setAll(
          scope,
          { [key]: scope.locate(toPath(key)).reduce<unknown>(member, scope.page.store.model.state) },
          "scroll",
        );
      }
    }
  };
  let planned = false;
  const followSoon = (): void => {
    if (planned || placed.size === 0) return;
    planned = true;
    requestAnimationFrame(() => signal.aborted || follow());
  };
  for (const type of ["scroll", "resize", "toggle", "click", "input"])
    addEventListener(type, followSoon, { capture: true, passive: true, signal });
  addEventListener(
    "cuebook:reset",
    () => {
      tracks.clear();
      followSoon();
    },
    { signal },
  );

  return (element, scope, given) => {
    if (given.when === "click") {
      let used = false;
      const click = (): void => {
        if (!used) setAll(scope, resolve(scope, given).set);
        used = Boolean(given.once);
      };
      element.addEventListener("click", click, { signal: scope.signal });
    } else if (!scope.page.printing) {
      const cue: CueConfig = {
        name: String(count++),
        when: given.when,
        offset: given.offset,
        once: given.once,
      };
      placed.set(cue, { element, scope, given, cue });
      scope.signal.addEventListener("abort", () => placed.delete(cue));
      followSoon();
    }
  };
}

late.createStateCues = createStateCues;

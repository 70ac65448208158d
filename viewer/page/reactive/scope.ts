import type { Bound } from "../../components/scope.ts";
import type { Stage } from "../../stage/stage.ts";
import { type Lookup, member, toPath } from "../../stage/state/expression.ts";
import type { Memory } from "../memory/memory.ts";
import type { Cause, Store } from "./store.ts";

/** What names mean at one place in the article, and how values are changed from there. */
export interface Scope {
  page: Page;
  lookup: Lookup;
  /** The state's own path for one written here, which differs for the item of a `<For>`. */
  locate(path: string[]): string[];
  /** A `<Form>` holds values back from the state, so controls go through these two. */
  read(path: string[]): unknown;
  write(path: string[], value: unknown): void;
  held?: boolean;
  /** The item of the nearest `<For>`. */
  item?(): unknown;
  /** Ends with this part of the page. */
  signal: AbortSignal;
}

// biome-ignore lint/suspicious/noExplicitAny: each binder names the attributes that the server wrote for it.
export type Binder = (element: HTMLElement, scope: Scope, props: any) => void;

export interface Page {
  store: Store;
  stage: Stage;
  memory: Memory;
  printing: boolean;
  /** Binds everything under an element. */
  mount(root: Element, scope: Scope): void;
  /** Call it after visuals or cues have come or gone. */
  rearranged(): void;
  /** Runs something after the change under way, and cuts off a chain of changes that does not end. */
  later(work: () => void): void;
  call?(
    handler: string,
    payload: unknown,
    from: HTMLElement,
    event: string,
    item: unknown,
    widget?: string,
  ): void;
}

export function rootScope(page: Page, signal: AbortSignal): Scope {
  const { lookup, set } = page.store;
  return {
    page,
    signal,
    lookup,
    locate: (path) => path,
    read: ([name = "", ...rest]) => rest.reduce(member, lookup(name)),
    write: (path, value) => set([[path, value]]),
  };
}

/** A component's attributes as they are now. `extra` adds names, such as `event`. */
export function resolve<Props>(
  { page, lookup }: Scope,
  { bound = {}, ...fixed }: Bound<Props>,
  extra: Record<string, unknown> = {},
  only?: string[],
): Props {
  const look: Lookup = (name) => (Object.hasOwn(extra, name) ? extra[name] : lookup(name));
  const live = Object.entries(bound).filter(([name]) => !only || only.includes(name));
  return {
    ...fixed,
    ...Object.fromEntries(live.map(([name, expression]) => [name, page.store.work(expression, look)])),
  } as Props;
}

export function setAll({ page, locate }: Scope, values: Record<string, unknown> = {}, cause?: Cause): void {
  page.store.set(
    Object.entries(values).map(([path, value]) => [locate(toPath(path)), value]),
    cause,
  );
}

/** What an operator writes handlers against. Everything here is public, and stays as it is. */
import type { z } from "zod";

export interface ReaderFile {
  name: string;
  content: string | Uint8Array;
  /** Without it, the type goes by the name's extension. */
  type?: string;
}

export interface HandlerContext {
  article: { slug: string; title: string };
  /** `widget`, `event` and `item` are as the reader's browser gives them: trust them no more than a payload. */
  widget?: string;
  event: string;
  /** Inside a `<For>`, the item. */
  item?: unknown;
  /** Null for an anonymous reader. */
  user: { id: string; name: string; email: string; roles: string[] } | null;
  /** Aborts when the time is up. */
  signal: AbortSignal;
  /** Stores a file for this reader, and gives its URL, to put in state for `<Image>` or `<Download>`. */
  file(file: ReaderFile): Promise<string>;
  /** Has the reader's browser save a file once the handler has finished. */
  download(file: ReaderFile): Promise<void>;
  /** What `make` gave for this key in the last so many seconds, for any reader; else it is called. */
  cached<Value>(key: string, seconds: number, make: () => Value | Promise<Value>): Promise<Value>;
  /** Stops the handler, undoes its changes, and shows the reader this message at the widget. */
  refuse(message: string): never;
}

export interface HandlerCall<State = Record<string, unknown>, Payload = unknown> {
  state: State;
  payload: Payload;
  context: HandlerContext;
}

export interface GuardedHandler<State, Payload> {
  /** A payload that does not fit is refused before the handler runs. */
  payload?: z.ZodType<Payload>;
  /** `reader` means anyone who is signed in. */
  role?: "reader" | "author" | "developer" | "admin";
  /** In place of CUEBOOK_HANDLER_SECONDS. */
  seconds?: number;
  run(call: HandlerCall<State, Payload>): unknown;
}

/** The keys of an object, and the dotted paths to those of the objects in it. */
type PathOf<State> = {
  [Key in keyof State & string]: Key | (State[Key] extends object ? `${Key}.${string}` : never);
}[keyof State & string];

export interface Handlers<State = Record<string, unknown>, Payloads = Record<string, unknown>> {
  /** What every reader starts with a copy of: values, or a zod schema in which every key has a default. */
  state?: z.ZodType<State> | State;
  handlers: {
    [Name in keyof Payloads]:
      | GuardedHandler<NoInfer<State>, Payloads[Name]>
      | ((call: HandlerCall<NoInfer<State>>) => unknown);
  };
  /** Readers see these and cannot change them. */
  serverOnly?: NoInfer<PathOf<State>>[];
  /** Worked out again after each change. Readers cannot change them. */
  calculated?: NoInfer<{ [Key in keyof State]?: (state: State) => State[Key] }>;
  /** Run after a value has changed, whether a handler or the reader changed it. */
  subscriptions?: NoInfer<{
    [Path in PathOf<State>]?: (call: HandlerCall<State, { value: unknown; previous: unknown }>) => unknown;
  }>;
  /** Each wraps every handler, the first outermost. */
  middleware?: ((
    call: HandlerCall<NoInfer<State>> & { name: string },
    next: () => Promise<void>,
  ) => unknown)[];
}

/** Gives the handlers their types from the schemas. At run time it changes nothing. */
export function defineHandlers<State extends object, Payloads>(
  definition: Handlers<State, Payloads>,
): Handlers {
  return definition as unknown as Handlers;
}

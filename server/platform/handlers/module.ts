/** Loads the operator's handlers. They come from a path or from `createApp`, and never through a route. */
import { readFile } from "node:fs/promises";
import { resolve } from "node:path";
import * as zod from "zod";
import { isRecord } from "../../../viewer/stage/state/expression.ts";
import { sha256 } from "../../base/hash.ts";
import { StartError } from "../../base/settings.ts";
import { defineHandlers, type GuardedHandler, type Handlers } from "./define.ts";
import { withoutSecrets } from "./secrets.ts";

export type State = Record<string, unknown>;

export interface Module extends Required<Pick<Handlers, "calculated" | "subscriptions" | "middleware">> {
  handlers: Map<string, GuardedHandler<State, unknown>>;
  initial: State;
  schema?: zod.ZodType;
  serverOnly: string[];
  /** The part of the initial state that goes into pages. */
  served: State;
  /** Changes when `served` does. */
  id: string;
}

export function prepareModule({
  state = {},
  handlers,
  serverOnly = [],
  calculated = {},
  subscriptions = {},
  middleware = [],
}: Handlers): Module {
  if (!isRecord(handlers))
    throw new StartError(
      'The handlers module must export "handlers", or have defineHandlers({ … }) as its default export.',
    );
  // The operator's zod may be another copy than ours.
  const schema = typeof state.safeParse === "function" ? (state as zod.ZodType) : undefined;
  const parsed = schema?.safeParse({});
  if (parsed?.error)
    throw new StartError(
      `The handlers' state needs a default for ${parsed.error.issues.map(({ path }) => `"${path.join(".")}"`).join(", ")}.`,
    );
  const initial: State = JSON.parse(JSON.stringify(parsed?.data ?? state));
  for (const [name, calculate] of Object.entries(calculated)) initial[name] = calculate?.(initial);

  const guarded = new Map(
    Object.entries(handlers).map(([name, handler]) => [
      name,
      typeof handler === "function" ? { run: handler } : handler,
    ]),
  );
  for (const [name, handler] of guarded) {
    if (typeof handler?.run !== "function")
      throw new StartError(`The handler "${name}" must be a function, or an object with "run".`);
  }
  const served = withoutSecrets(initial) as State;
  return {
    handlers: guarded,
    initial,
    schema,
    serverOnly: [...serverOnly, ...Object.keys(calculated)],
    calculated,
    subscriptions,
    middleware,
    served,
    id: sha256(JSON.stringify(served)).slice(0, 12),
  };
}

/** Reads the file afresh each time. `cuebook` and `zod` can be imported from any folder, with nothing installed there. */
export async function loadModule(path: string): Promise<Module> {
  const { createJiti } = await import("jiti");
  const jiti = createJiti(import.meta.url, {
    moduleCache: false,
    fsCache: false,
    interopDefault: false,
    tryNative: false,
    virtualModules: { cuebook: { defineHandlers }, zod },
  });
  try {
    const file = resolve(path);
    const exported = (await jiti.evalModule(await readFile(file, "utf8"), {
      filename: file,
      async: true,
      forceTranspile: true,
    })) as Handlers & { default?: Handlers };
    return prepareModule(exported.default ?? exported);
  } catch (error) {
    throw new StartError(`CUEBOOK_HANDLERS: ${resolve(path)} cannot be loaded. ${(error as Error).message}`, {
      cause: error,
    });
  }
}

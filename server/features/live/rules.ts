/** What a reader's state starts as, and what a browser may do to it. */
import { sizeOf } from "../../../viewer/stage/state/evaluate.ts";
import { isSame, member, toPath } from "../../../viewer/stage/state/expression.ts";
import { fits, type Type, typeOf } from "../../../viewer/stage/state/model.ts";
import { describeIssue, quote } from "../../base/diagnostics.ts";
import type { Outline } from "../../formats/article/widgets/stored-outline.ts";
import type { Module, State } from "../../platform/handlers/module.ts";
import { keepSecrets, listSecrets, withoutSecrets } from "../../platform/handlers/secrets.ts";

/** A failure whose message is fit for the reader. Any other error's message stays in the log. */
export class Declined extends Error {}

export const mostCharacters = 256 * 1024;

export function valueAt(state: State, path: string): unknown {
  return toPath(path).reduce<unknown>(member, state);
}

function typeFor(name: string, module: Module, outline: Outline): Type | undefined {
  if (Object.hasOwn(outline.state ?? {}, name)) return member(outline.types, name) as Type;
  return Object.hasOwn(module.served, name) ? typeOf(module.served[name]) : undefined;
}

/** The module's initial state, then the article's, then whatever of the reader's own still fits. */
export function openState(stored: State, module: Module, outline: Outline): State {
  const own = Object.entries(stored).filter(([name, value]) => {
    const declared = Object.hasOwn(outline.state ?? {}, name) && typeFor(name, module, outline);
    return !declared || fits(withoutSecrets(value), declared);
  });
  const declared = Object.entries(outline.state ?? {}).map(([name, value]) => [
    name,
    keepSecrets(value, member(module.initial, name)),
  ]);
  return structuredClone({ ...module.initial, ...Object.fromEntries([...declared, ...own]) });
}

export function applyValues(state: State, values: State, module: Module, outline: Outline): void {
  for (const [name, value] of Object.entries(values)) {
    if (sizeOf(value) > mostCharacters) throw new Declined(`${quote(name)} is too large to keep.`);
    const next = { ...state, [name]: keepSecrets(value, member(state, name)) };
    const guarded =
      listSecrets({ [name]: value }).length > 0 ||
      !isSame(listSecrets(state), listSecrets(next)) ||
      module.serverOnly.some(
        (path) => toPath(path).join() === name || !isSame(valueAt(state, path), valueAt(next, path)),
      );
    if (guarded) throw new Declined(`Only the server can change ${quote(name)}.`);
    if (!fits(value, typeFor(name, module, outline)))
      throw new Declined(`${quote(name)} cannot hold that value.`);
    // The schema's own message could quote a secret.
    if (module.schema?.safeParse(next).success === false)
      throw new Declined(`${quote(name)} cannot hold that value.`);
    state[name] = next[name];
  }
}

/** What a handler leaves must be something that can be stored and shown. */
export function checkResult(state: State, { schema }: Module): void {
  const [issue] = schema?.safeParse(state, { reportInput: true }).error?.issues ?? [];
  if (issue) throw new Error(`The state no longer fits its schema: ${describeIssue(issue)}`);
  if (JSON.stringify(state).length > mostCharacters)
    throw new Declined("Your state in this article has grown too large. Reset it at the foot of the page.");
}

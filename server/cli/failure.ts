import type { Diagnostic } from "../../schemas/diagnostic.ts";
import { error } from "../base/diagnostics.ts";
import { Refusal } from "../base/refusal.ts";
import { StartError } from "../base/settings.ts";

export const exitCodes = { invalid: 1, usage: 2, unreachable: 3, conflict: 4 };

/** Ends a command with words and an exit code, and no stack. */
export class Failure extends Error {
  constructor(
    readonly kind: keyof typeof exitCodes,
    message: string,
    readonly diagnostics: Diagnostic[] = [],
  ) {
    super(message);
  }
}

/** Anything that the user cannot mend is a bug, and is thrown on with its stack. */
export function toFailure(cause: unknown): Failure {
  if (cause instanceof Failure) return cause;
  if (cause instanceof Refusal) return new Failure("invalid", cause.message, cause.diagnostics);
  if (cause instanceof StartError) return new Failure("invalid", cause.message);
  if (cause instanceof Error && "syscall" in cause)
    return new Failure("invalid", `${cause.message}. Check the path and its permissions.`);
  throw cause;
}

/** For work that goes on past a bad item. */
export function diagnosticsOf(cause: unknown): Diagnostic[] {
  const { diagnostics, message } = toFailure(cause);
  return diagnostics.length > 0
    ? diagnostics
    : [error(cause instanceof Refusal ? cause.code : "unreadable", message)];
}

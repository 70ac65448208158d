/** The panels' client of the API. */
import { say, sayRefusal } from "../stage/words.ts";

export class Refused extends Error {
  constructor(
    readonly status: number,
    message = say("The server answered {status}. Try again in a moment.", { status }),
  ) {
    super(sayRefusal(status, message));
  }
}

export async function send(
  method: string,
  path: string,
  body?: object,
  signal?: AbortSignal,
): Promise<Response> {
  const headers = body && { "Content-Type": "application/json" };
  const response = await fetch(path, { method, headers, body: JSON.stringify(body), signal });
  if (response.ok) return response;
  throw new Refused(response.status, (await response.json().catch(() => undefined))?.error?.message);
}

export async function call<Result = void>(method: string, path: string, body?: object): Promise<Result> {
  const response = await send(method, path, body);
  return response.status === 204 ? (undefined as Result) : response.json();
}

export function messageOf(error: unknown): string {
  return error instanceof Refused
    ? error.message
    : say("The server cannot be reached. Check your connection, and try again.");
}

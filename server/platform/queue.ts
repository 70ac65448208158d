import pLimit from "p-limit";
import { Refusal } from "../base/refusal.ts";

/** Runs one piece of work at a time, and turns away what arrives while `mostWaiting` others wait. */
export function createQueue(
  mostWaiting: number,
  doing = "making other exports",
): <Result>(work: () => Promise<Result>) => Promise<Result> {
  const inTurn = pLimit(1);
  let admitted = 0;
  return async (work) => {
    if (admitted > mostWaiting) {
      const message = `The server is busy ${doing}. Try again in half a minute.`;
      throw new Refusal(503, "busy", message, undefined, 30);
    }
    admitted++;
    return inTurn(work).finally(() => admitted--);
  };
}

/** Gets reports to the server. Each is kept in storage, under an ID, until the server has answered for it. */

import type { Receipt } from "../../../schemas/statements.ts";
import { uuid } from "../../stage/ids.ts";

interface Pending {
  id: string;
  slug: string;
  at: number;
  /** Orders reports that were made in one millisecond. */
  turn: number;
  /** On the stored copy, so that whoever uses this browser next is not credited with it. */
  reader?: string;
}

export interface Reporter {
  report(what: { verb: string; widget?: string; version?: string; result?: object; answer?: string[] }): void;
  /** `leaving` sends at once, whatever is under way. */
  flush(leaving?: boolean): Promise<void>;
}

const reportPrefix = "cuebook-report:";

/** With storage blocked or full, reports last as long as the page. */
function withStorage(act: (storage: Storage) => void): void {
  try {
    act(localStorage);
  } catch {}
}

export function createReporter(slug: string): Reporter {
  let pending: Pending[] = [];
  let reader: string | undefined;
  let [recording, sending, failures, notBefore, turn] = [true, false, 0, 0, 0];
  withStorage((storage) => {
    for (const [key, value] of Object.entries(storage))
      if (key.startsWith(reportPrefix)) pending.push(JSON.parse(value));
    pending.sort((a, b) => a.at - b.at || a.turn - b.turn);
  });

  return {
    report(what) {
      if (!recording || pending.length >= 500) return;
      const made = { ...what, id: uuid(), slug, at: Date.now(), turn: turn++ };
      pending.push(made);
      withStorage((storage) => storage.setItem(reportPrefix + made.id, JSON.stringify({ ...made, reader })));
    },
    async flush(leaving) {
      const to = pending[0]?.slug;
      // One at a time, so that the first answer's pseudonym cookie goes with the rest.
      if (!to || (!leaving && (sending || Date.now() < notBefore))) return;
      // A request that outlives its page may carry 64 kB, and a character is up to 3 bytes.
      let room = 18_000;
      const batch = pending
        .filter((one, index) => {
          if (one.slug !== to) return false;
          room -= JSON.stringify(one).length;
          return room > 0 || index === 0;
        })
        .slice(0, 50);
      sending = true;
      const response = await fetch(`/api/articles/${to}/statements/batch`, {
        method: "POST",
        headers: { "Content-Type": "application/json" },
        body: JSON.stringify({
          reports: batch.map((one) => ({ ...one, age: Math.max(0, Date.now() - one.at) })),
        }),
        keepalive: true,
      }).catch(() => undefined);
      const receipt: Partial<Receipt> | undefined = await response?.json().catch(() => undefined);
      sending = false;
      if (!response || (response.ok && !receipt) || response.status === 408 || response.status >= 429) {
        notBefore = Date.now() + Math.min(1000 * 2 ** failures++, 60_000);
        return;
      }
      for (const { message } of receipt?.refused ?? []) console.warn("Not recorded:", message);
      failures = 0;
      reader = receipt?.reader ?? reader;
      if (to === slug && receipt?.recording === false) recording = false;
      pending = pending.filter((one) => !batch.includes(one));
      withStorage((storage) => {
        for (const { id } of batch) storage.removeItem(reportPrefix + id);
      });
    },
  };
}

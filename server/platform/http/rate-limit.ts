import { isIPv6 } from "node:net";
import type { HttpBindings } from "@hono/node-server";
import type { Context } from "hono";
import type { Settings } from "../../../schemas/settings.ts";
import { sha256 } from "../../base/hash.ts";
import { Refusal } from "../../base/refusal.ts";
import { inGroups } from "../database/groups.ts";
import type { Database } from "../database/tables.ts";

type Count = { key: string; uses: number };

/**
 * Returns a function that counts a use under a key, and refuses once that key has had its share. The counts
 * are in the database, so that they hold across servers and restarts; keys are hashed, since some are addresses.
 */
export function rateLimit(
  db: Database,
  what: string,
  most: number,
  seconds: number,
): (key: string, uses?: number) => Promise<void> {
  const count = inGroups(async (counts: Count[]) => {
    const totals = new Map<string, number>();
    for (const { key, uses } of counts) totals.set(key, (totals.get(key) ?? 0) + uses);
    const [now, until] = [new Date().toISOString(), new Date(Date.now() + seconds * 1000).toISOString()];
    const rows = await db
      .insertInto("rate_limits")
      // In one order everywhere, so that two servers cannot deadlock.
      .values([...totals].sort().map(([key, uses]) => ({ key, uses, expires_at: until })))
      .onConflict((conflict) =>
        conflict.column("key").doUpdateSet((eb) => ({
          uses: eb
            .case()
            .when("rate_limits.expires_at", "<=", now)
            .then(eb.ref("excluded.uses"))
            .else(eb("rate_limits.uses", "+", eb.ref("excluded.uses")))
            .end(),
          expires_at: eb
            .case()
            .when("rate_limits.expires_at", "<=", now)
            .then(eb.ref("excluded.expires_at"))
            .else(eb.ref("rate_limits.expires_at"))
            .end(),
        })),
      )
      .returningAll()
      .execute();
    // Each gets the window as it stood after its own uses.
    const windows = new Map(rows.map((row) => [row.key, row]));
    return new Map(
      counts.toReversed().map((one) => {
        const window = windows.get(one.key) as (typeof rows)[number];
        windows.set(one.key, { ...window, uses: window.uses - one.uses });
        return [one, window];
      }),
    );
  });
  return async (key, uses = 1) => {
    const mine = { key: sha256(`${what} ${key}`).slice(0, 32), uses };
    const window = (await count(mine)).get(mine);
    if (!window || window.uses <= most) return;
    const wait = Math.ceil((Date.parse(window.expires_at) - Date.now()) / 1000);
    const inWords =
      wait > 7200
        ? `${Math.ceil(wait / 3600)} hours`
        : wait > 120
          ? `${Math.ceil(wait / 60)} minutes`
          : `${wait} seconds`;
    throw new Refusal(429, "rate-limited", `Too many ${what}. Try again in ${inWords}.`, undefined, wait);
  };
}

/** Anyone can send X-Forwarded-For, so only the entries that our own proxies added are believed. */
export function clientAddress(c: Context, settings: Settings): string {
  const peer = (c.env as Partial<HttpBindings> | undefined)?.incoming?.socket.remoteAddress ?? "unknown";
  const hops = [...(c.req.header("X-Forwarded-For")?.split(",") ?? []), peer];
  return toClient((hops.at(-1 - settings.CUEBOOK_PROXIES) ?? peer).trim());
}

/** Leaves out what one client can vary at will: its port, which some proxies add, and its half of an IPv6 address. */
function toClient(hop: string): string {
  const v4 = /^(?:\[?::ffff:)?(\d+(?:\.\d+){3})\]?(?::\d+)?$/i.exec(hop)?.[1];
  if (v4) return v4;
  const v6 = [/^\[(.*)\]/.exec(hop)?.[1], hop, hop.replace(/:\d+$/, "")].find((one) => one && isIPv6(one));
  if (!v6) return hop;
  const [head = [], tail = []] = v6.split("::").map((half) => half.split(":").filter(Boolean));
  const groups = [...head, ...Array(8 - head.length - tail.length).fill("0"), ...tail];
  return `${groups
    .slice(0, 4)
    .map((group) => Number.parseInt(group, 16).toString(16))
    .join(":")}::`;
}

/** Counts a use, where going past the limit is no reason to refuse the request. */
export function isWithin(count: (key: string) => Promise<void>, key: string): Promise<boolean> {
  return count(key).then(
    () => true,
    (error) => (error instanceof Refusal ? false : Promise.reject(error)),
  );
}

import { randomUUID } from "node:crypto";
import { expect, test } from "vitest";
import { inGroups } from "../../../../server/platform/database/groups.ts";
import { rateLimit } from "../../../../server/platform/http/rate-limit.ts";
import { useSite } from "../../../support/site.ts";

const site = useSite();

test("a group that fails is refused whole, and the next is written", async () => {
  const write = inGroups(async (items) => (items.includes("bad") ? Promise.reject("full") : items));
  const failed = await Promise.allSettled([write("a"), write("bad"), write("b", "other")]);
  expect(failed.map(({ reason, value }) => reason ?? value)).toEqual(["full", "full", ["b"]]);
  expect(await Promise.all([write("c"), write("d")])).toEqual(Array(2).fill(["c", "d"]));
});

test("uses that are counted together admit just the first of each key's share", async () => {
  const count = rateLimit(site.site.db, "tries", 4, 60);
  const tries = await Promise.allSettled([..."aabaabbb"].map((key) => count(key, key === "a" ? 2 : 1)));
  expect(tries.map(({ status }) => Number(status === "fulfilled")).join("")).toBe("11100111");
});

test("readers who report at once are each counted once, and a repeated ID is stored once", async () => {
  await site.publish("crowd", "Words.");
  const ids = Array.from({ length: 30 }, () => randomUUID());
  const send = (id) => site.anonymous("POST", "/api/articles/crowd/statements", { id, verb: "completed" });
  await Promise.all(ids.flatMap((id) => [send(id), send(id)]));
  const { statements } = (await site.api("GET", "/api/statements?article=crowd")).body;
  expect(statements.map(({ id }) => id).sort()).toEqual(ids.sort());
  const tallies = site.site.db.selectFrom("tallies").select(["value", "readers"]);
  expect(await tallies.where("measure", "=", "depth").execute()).toEqual([{ value: 100, readers: 30 }]);
});

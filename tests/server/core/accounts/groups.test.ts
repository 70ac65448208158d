// @module-tag slow
import { expect, test } from "vitest";
import { cookieOf, password, useSite } from "../../../support/site.ts";

const site = useSite();

test("a class of 40 behind one address joins a closed site with one link, and reads until the group ends", async () => {
  await site.api("PATCH", "/api/site", { signUp: false });
  const { id } = (await site.api("POST", "/api/groups", { name: "Physik 9b" })).body;
  expect((await site.api("POST", "/api/groups", { name: "physik  9B" })).status).toBe(409);
  expect((await site.save("lesson", "Tides.", { groups: ["physics"] })).body.error.code).toBe("no-group");
  await site.publish("lesson", "# Lesson\n\nTides.\n\n<Button>Go</Button>", { groups: [id] });
  const secret = (await site.api("POST", `/api/groups/${id}/link`)).body.url.split("#")[1];
  const join = (email) =>
    site.anonymous("POST", "/api/session/join", { secret, name: "Pupil", email, password });

  const pupils = await Promise.all(
    Array.from({ length: 40 }, async (_, number) => {
      const email = `pupil-${number}@example.com`;
      const answers = [
        await join(email),
        await site.anonymous("POST", "/api/session", { email, password: "mistyped" }),
        await site.anonymous("POST", "/api/session", { email, password }),
      ];
      const api = site.client({ Cookie: cookieOf(answers[2]) });
      answers.push(
        await api("GET", "/api/search?q=tides"),
        await api("POST", "/api/articles/lesson/ask", { question: "Tides?" }),
        await api("POST", "/api/articles/lesson/comments", { body: "Why?" }),
      );
      expect(answers.map(({ status }) => status)).toEqual([204, 401, 204, 200, 200, 201]);
      return api;
    }),
  );
  expect((await site.api("GET", "/api/groups")).body.groups).toMatchObject([{ id, members: 40 }]);

  const other = await site.addUser("Other");
  const reads = async (api) => (await api("GET", "/articles/lesson")).status;
  expect(await reads(other.api)).toBe(403);
  await other.api("POST", "/api/account/invitation", { secret });
  await other.api("PUT", "/api/articles/lesson/bookmark", {});
  expect(await reads(other.api)).toBe(200);
  await site.api("DELETE", `/api/groups/${id}/members/${other.id}`);
  expect([await reads(other.api), (await other.api("GET", "/api/bookmarks")).body.bookmarks]).toEqual([
    403,
    [],
  ]);

  await site.api("DELETE", `/api/groups/${id}/link`);
  expect([(await join("late@example.com")).status, await reads(pupils[0])]).toEqual([410, 200]);
  await site.api("DELETE", `/api/groups/${id}`);
  await site.publish("lesson", "Edited.", { access: "members" });
  expect(await reads(pupils[0])).toBe(403);

  const again = () => site.api("POST", "/api/groups", { name: "Physik 9B" });
  expect((await again()).body.error.message).toContain('"lesson"');
  await site.api("PATCH", "/api/articles/lesson", { groups: [] });
  expect((await again()).status).toBe(201);
});

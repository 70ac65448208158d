// @module-tag slow
import { beforeAll, expect, test } from "vitest";
import { composeApp } from "../../../server/app/compose.ts";
import { useSite } from "../../support/site.ts";

const site = useSite();

const everyone = ["nobody", "reader", "contributor", "developer", "author", "admin"];
const signedIn = everyone.slice(1);
const [makers, developers, authors, admins] = [
  ["developer", "author", "admin"],
  ["developer", "admin"],
  ["author", "admin"],
  ["admin"],
];

/** Who gets past the door of each route. `reading` follows the article's own access, which is tested below. */
const table = {
  reading: [
    "GET /articles/:slug",
    "POST /api/articles/:slug/statements",
    "POST /api/articles/:slug/statements/batch",
    "POST /api/articles/:slug/ask",
    "GET /api/articles/:slug/community",
    "GET /api/articles/:slug/comments",
    "GET /articles/:slug/export.pdf",
    "GET /articles/:slug/export.html",
    "GET /articles/:slug/export.zip",

    "GET /api/articles/:slug/answers",
    "POST /api/articles/:slug/answers",
    "GET /embed/:slug/:widget",
    "GET /oembed",
    "GET /api/articles/:slug/state",
  ],
  everyone: [
    "GET /",
    "GET /healthz",
    "GET /search",
    "GET /api/search",
    "GET /api/requests",
    "GET /api/reader/data",
    "DELETE /api/reader/data",
    "GET /embed.js",
    "GET /feed.xml",
    "GET /sitemap.xml",
    "GET /robots.txt",
    "GET /api/site",
    "POST /api/session/forgot",
    "GET /unsubscribe/:token",
    "POST /unsubscribe/:token",
    "GET /tags/:name",
    "GET /tags/:name/feed.xml",
    "GET /authors/:name",
    "GET /authors/:name/feed.xml",
    "GET /series/:name",
    "GET /series/:name/feed.xml",

    "GET /starter.zip",
    // It depends on the article, and is tested with its questions.
    "GET /articles/:slug/export.scorm.zip",
    "GET /assets/:name",
    "GET /media/:name",
    "GET /media/:name/*",
    "GET /api/articles/:slug/files/:id",
    "GET /schemas/manifest.json",
    "GET /admin",
    "GET /admin/*",
    "GET /admin/preview",
    "GET /preview",
    "GET /manual",
    "GET /manual/*",
    "GET /api/openapi.json",
    "GET /packs/*",
    "OPTIONS /packs/*",
    "GET /packs/:name/:version/*",
    "GET /api/packs/:name",
    "GET /api/packs/:name/placement",
    "POST /api/packs/:name/versions/:version/mishaps",
    "GET /api/session",
    "POST /api/session",
    "POST /api/session/sign-up",
    "POST /api/session/link",
    "POST /api/session/join",
    "POST /api/session/reset",
    "POST /api/session/provider",
    "GET /api/auth/callback/oidc",
  ],
  signedIn: [
    "POST /api/articles/:slug/comments",
    "PUT /api/comments/:id",
    "DELETE /api/comments/:id",
    "PUT /api/articles/:slug/reactions",
    "PUT /api/articles/:slug/bookmark",
    "DELETE /api/articles/:slug/bookmark",
    "GET /api/bookmarks",
    "POST /api/requests",
    "PUT /api/requests/:id",
    "DELETE /api/requests/:id",
    "PUT /api/requests/:id/vote",
    "POST /api/posts/:id/flags",
    "PUT /api/account/password",
    "PUT /api/account/name",
    "POST /api/account/invitation",
    "GET /api/account/notices",
    "PUT /api/account/notices",
    "POST /api/account/proof",

    "PUT /api/articles/:slug/state",
    "GET /api/account/tokens",
    "POST /api/account/tokens",
    "DELETE /api/account/tokens/:id",
  ],
  makers: [
    "GET /api/packs/:name/usage",
    "GET /api/packs/:name/versions/:version/health",
    "GET /api/packs/:name/versions/:version",
    "GET /api/packs/:name/versions/:version/zip",
  ],
  placers: ["GET /api/packs", "POST /api/media"],
  developers: [
    "POST /api/packs",
    "POST /api/trials",
    "PUT /api/packs/:name/versions/:version/status",
    "DELETE /api/packs/:name/versions/:version",
    "POST /api/packs/:name/owners",
    "DELETE /api/packs/:name/owners/:id",
  ],
  writers: [
    "GET /api/articles",
    "GET /api/articles/:slug",
    "PUT /api/articles/:slug",
    "PATCH /api/articles/:slug",
    "DELETE /api/articles/:slug",
    "GET /api/articles/:slug/revisions",
    "GET /api/articles/:slug/revisions/:number",
    "POST /api/articles/:slug/preview",
    "POST /api/imports/text",
    "GET /api/bin",
    "POST /api/articles/:slug/restore",
    "GET /api/articles/:slug/preview-links",
    "POST /api/articles/:slug/preview-links",
    "DELETE /api/articles/:slug/preview-links/:id",
    "PUT /api/articles/:slug/editors/:tab",
    "DELETE /api/articles/:slug/editors/:tab",
    "GET /api/articles/:slug/notes",
    "POST /api/articles/:slug/notes",
    "DELETE /api/articles/:slug/notes/:id",
    "POST /api/articles/:slug/review",
  ],
  authors: [
    "POST /api/imports",
    "GET /api/media",
    "GET /api/groups",

    "PATCH /api/media/:name",
    "DELETE /api/media/:name",
    "GET /api/statements",
    "GET /api/statements/export",
    "GET /api/articles/:slug/insights",
    "GET /api/articles/:slug/results",
    "GET /articles/:slug/key",

    "PUT /api/articles/:slug/recording",
  ],
  admins: [
    "PUT /api/packs/:name/versions/:version/grants",
    "GET /api/users",
    "PUT /api/users/:id/roles",
    "DELETE /api/users/:id",
    "POST /api/users/:id/reset-link",
    "GET /api/invitations",
    "POST /api/invitations",
    "DELETE /api/invitations/:id",
    "GET /api/audit",
    "PATCH /api/site",
    "POST /api/site/preview",
    "GET /api/mail",
    "DELETE /api/examples",
    "POST /api/groups",
    "DELETE /api/groups/:id",
    "POST /api/groups/:id/link",
    "DELETE /api/groups/:id/link",
    "PUT /api/groups/:id/members/:user",
    "DELETE /api/groups/:id/members/:user",

    "DELETE /api/bin/:slug",
    "GET /api/metrics",
    "GET /api/outbox",
    "POST /api/outbox/retry",
    "POST /api/outbox/resend",
    "PUT /api/users/:id/name",
    // Moderators too.
    "GET /api/moderation/posts",
    "PUT /api/moderation/posts/:id",
    "GET /api/moderation/bans",
    "PUT /api/moderation/bans/:id",
    "DELETE /api/moderation/bans/:id",
    "PUT /api/requests/:id/status",
    "GET /api/content",
    "POST /api/content",
    "GET /api/content/files/:hash",
  ],
  // Last, since it ends the sessions.
  leaving: ["DELETE /api/session"],
};
const [writers, placers] = [authors, makers].map((roles) => [...roles, "contributor"]);
const allowed = {
  writers,
  placers,
  everyone,
  signedIn,
  makers,
  developers,
  authors,
  admins,
  leaving: signedIn,
};

const inClass = [...authors, "pupil"];
const clients = {};
beforeAll(async () => {
  clients.nobody = site.anonymous;
  for (const role of signedIn) clients[role] = (await site.addUser(role, role)).api;
  await site.addPack({ name: "log" });
  const { id } = (await site.api("POST", "/api/groups", { name: "Class" })).body;
  const pupil = await site.addUser("pupil");
  await site.api("PUT", `/api/groups/${id}/members/${pupil.id}`);
  clients.pupil = pupil.api;
  for (const [slug, options] of Object.entries({
    open: {},
    club: { access: "members" },
    class: { groups: ["class"] },
    draft: { status: "draft" },
  })) {
    await site.publish(
      slug,
      `---\ntags: [all]\n---\n\n# Words of ${slug}\n\n<Visual id="log" />\n\n<Question graded tries={9} prompt="Why?" answer="So" />`,
      options,
    );
  }
});

function call(who, route, slug = "absent", headers = {}) {
  const [method, pattern] = route.split(" ");
  const path = pattern
    .replace("/oembed", `/oembed?url=${encodeURIComponent(site.url)}/articles/:slug`)
    .replace(":slug", slug)
    .replace(":widget", "ww_0")
    .replace(/:name(?=\/(?:owners|versions))/, "absent")
    .replace(/:\w+|\*/g, "1");
  return clients[who](
    method,
    path,
    ["GET", "DELETE", "OPTIONS"].includes(method)
      ? undefined
      : path.endsWith("/answers")
        ? { widget: "ww_1", answer: ["No"] }
        : { widget: "ww_0", verb: "answered", reports: [], question: "Why?" },
    headers,
  );
}

test("the table has every route, and the API's description has every API route", async () => {
  const routes = composeApp(site.site).routes.filter(({ method }) => method !== "ALL");
  const names = [...new Set(routes.map(({ method, path }) => `${method} ${path.replace(/\{[^/]*\}/g, "")}`))];
  expect(names.sort()).toEqual(Object.values(table).flat().sort());
  const { paths } = (await site.anonymous("GET", "/api/openapi.json")).body;
  const described = Object.entries(paths).flatMap(([path, methods]) =>
    Object.keys(methods).map((method) => `${method.toUpperCase()} ${path.replace(/\{(\w+)\}/g, ":$1")}`),
  );
  expect(names.filter((name) => name.includes(" /api/") && !described.includes(name))).toEqual([
    "GET /api/auth/callback/oidc",
    "GET /api/openapi.json",
  ]);
});

for (const route of table.reading)
  test(`${route} follows the article's access`, {
    tags: route.endsWith(".pdf") ? ["slow"] : [],
  }, async () => {
    for (const who of [...everyone, "pupil"]) {
      const statuses = [];
      for (const slug of ["open", "club", "class", "draft"])
        statuses.push((await call(who, route, slug)).status);
      const open = expect.toSatisfy((status) => status < 300);
      const kept = inClass.includes(who) ? open : 403;
      expect(statuses, who).toEqual(who === "nobody" ? [open, 401, 401, 404] : [open, open, kept, 404]);
    }
  });

test.each(["/", "/tags/all", "/api/search?q=words"])(
  "%s lists only what the reader may see",
  async (path) => {
    for (const who of [...everyone, "pupil"]) {
      const listed = [
        ...new Set(JSON.stringify((await clients[who]("GET", path)).body).match(/(?<=Words of )\w+/g)),
      ];
      expect(listed.sort(), who).toEqual(
        who === "nobody" ? ["open"] : [...(inClass.includes(who) ? ["class"] : []), "club", "open"],
      );
    }
  },
);

test.each(["/feed.xml", "/tags/all/feed.xml", "/sitemap.xml", "/articles/open"])(
  "%s names no closed article, whoever asks",
  async (path) => {
    const { body } = await clients.admin("GET", path);
    expect([...new Set(body.match(/(?<=\/articles\/)\w+/g))]).toEqual(["open"]);
  },
);

test.each(
  Object.values(table)
    .flat()
    .filter((route) => /^(?:POST|PUT|PATCH|DELETE) (?!\/unsubscribe)/.test(route)),
)("%s refuses other sites and packs", async (route) => {
  for (const headers of [
    { Origin: "https://other.example" },
    { Origin: "null" },
    { "Sec-Fetch-Site": "same-site" },
  ]) {
    expect((await call("admin", route, "open", headers)).body.error.code).toBe("cross-site");
  }
});

test.each(Object.entries(allowed).flatMap(([group, roles]) => table[group].map((route) => [route, roles])))(
  "%s is open to %j",
  async (route, roles) => {
    for (const who of everyone) {
      const { status, body } = await call(who, route);
      const outcome =
        { unauthorized: 401, forbidden: 403 }[body?.error?.code] ?? (status < 500 ? "in" : status);
      expect(outcome, who).toBe(roles.includes(who) ? "in" : who === "nobody" ? 401 : 403);
    }
  },
);

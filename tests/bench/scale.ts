import { sql } from "kysely";
import { startSite } from "../support/site.ts";
import { publishTides } from "../support/tides.ts";
import { inTurns, row, timed } from "./measure.ts";

const upTo = (last) =>
  sql.raw(
    `(with recursive s(n) as (select 1 union all select n + 1 from s where n < ${last}) select n from s) as numbers`,
  );

/** One real article, version and statement, copied inside the database: a million requests would take an hour. */
async function grow(size) {
  const site = await startSite();
  await publishTides(site);
  await site.anonymous("POST", "/api/articles/tides/statements", { widget: "ww_0", verb: "answered" });
  await site.anonymous("GET", "/api/search?q=moon");
  const [many, packs] = [upTo(size), size / 10];
  const [pack, version] = [sql.raw(`'p' || (n % ${packs})`), sql.raw(`'1.' || (n / ${packs}) || '.0'`)];
  const steps = [
    sql`insert into statements (id, article_id, reader, stored_at, statement)
      select 's' || (1000000 + n), article_id, 'r' || (1000000 + n / 10), '2000' || (1000000 + n), statement from ${upTo(size * 100)}, statements`,
    sql`insert into marks select article_id, 'r' || (1000000 + n), subject, measure, value, marked_at from ${upTo(size * 10)}, marks`,
    sql`update tallies set readers = readers + ${size * 10}`,
    sql`insert into packs select 'p' || (n - 1), created_at from ${upTo(packs)}, packs`,
    sql`insert into pack_versions (pack, version, content_hash, manifest, status, granted, bytes, created_at) select ${pack}, ${version}, content_hash, replace(manifest, '"orbit"', '"' || ${pack} || '"'), status, granted, bytes, created_at from ${many}, pack_versions`,
    sql`insert into pack_files select ${pack}, ${version}, path, hash, size from ${many}, pack_files`,
    sql`insert into articles (id, slug, access, latest_revision, live_revision, used_widgets, address, published_at, updated_at) select 'a' || n, 'a' || n, access, 1, 1, used_widgets, address, published_at || n, updated_at || n from ${many}, articles`,
    sql`insert into listings (article_id, place, listed, picture) select 'a' || n, place || n, listed, picture from ${many}, listings`,
    sql`insert into slugs select 'a' || n, 'a' || n from ${many}`,
    sql`insert into revisions select 'a' || n, number, status, saved_by, created_at, front_matter, outline, diagnostics, source, autosaved from ${many}, revisions`,
    sql`insert into live_trees select 'a' || n, compiler, tree from ${many}, live_trees`,
    sql`insert into article_packs select ${pack}, 'a' || n from ${many}`,
    sql`insert into article_texts select 'a' || n, n + 1, 1, language, title, passages, terms from ${many}, article_texts`,
    sql`insert into search_terms select term, n + 1, weight from search_terms cross join ${many}`,
    sql`insert into search_terms select 'w' || (100000 + n / 50), 2 + n % ${sql.lit(size)}, 500 from ${upTo(size * 300)}`,
  ];
  await site.site.db.transaction().execute(async (db) => {
    for (const step of steps) await step.execute(db);
  });
  if (site.site.settings.DATABASE_URL) await sql`analyze`.execute(site.site.db);
  site.site.changes.emit("articles");
  return site;
}

const reports = Array(10).fill({ widget: "ww_0", verb: "answered", result: { score: { scaled: 1 } } });

/** `n` differs each time, so that no page comes from a cache. */
const requests = {
  "the home page": (n) => [`/?after=9${n}`],
  "an article's first view": (n) => [`/articles/a${n * 7}`],
  "the list of articles": () => ["/api/articles"],
  "the list of packs": () => ["/api/packs"],
  "a pack": (n) => [`/api/packs/p${n}`],
  "search, a word that 50 have": (n) => [`/api/search?q=w${100_500 + n}`],
  "search, three words that all have": () => ["/api/search?q=moon+tide+friction"],
  insights: () => ["/api/articles/tides/insights"],
  "500 statements": () => ["/api/statements?article=tides&limit=500&after=20001050000_"],
  "recording 10 statements": () => ["/api/articles/tides/statements/batch", { reports }],
};

export async function scale() {
  const sites = [];
  try {
    for (const size of [10_000, 1000]) sites.push(await grow(size));
    const rows = [];
    for (const [name, request] of Object.entries(requests)) {
      const measures = sites.map((site) => {
        let count = 0;
        return () =>
          timed(async () => {
            const [path, body] = request(++count);
            const answer = await site.api(body ? "POST" : "GET", path, body);
            if (answer.status !== 200 || answer.body.hits?.length === 0)
              throw new Error(`${name}: ${JSON.stringify(answer)}`);
          });
      });
      const [full, tenth] = await inTurns(31, ...measures);
      rows.push(row(`At scale, beside a tenth: ${name}`, full, tenth, "ms", { most: 2 }));
    }
    return rows;
  } finally {
    for (const site of sites) await site.stop();
  }
}

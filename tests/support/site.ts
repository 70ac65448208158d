import { randomUUID } from "node:crypto";
import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import pg from "pg";
import { afterAll, beforeAll, expect } from "vitest";
import { serve } from "../../server/app/serve.ts";
import { readSettings } from "../../server/base/settings.ts";
import { packZip } from "./packs.ts";

export const token = "test-token";
export const password = "a long password";

export const cookieOf = ({ headers }) =>
  headers
    .getSetCookie()
    .map((cookie) => cookie.split(";")[0])
    .join("; ");

async function onPostgres(sql) {
  const client = new pg.Client(process.env.TEST_DATABASE_URL);
  await client.connect();
  await client.query(sql).finally(() => client.end());
}

/** An empty place to keep a site: SQLite, or a new database on the server that TEST_DATABASE_URL names. */
export async function createStorage() {
  const folder = await mkdtemp(join(tmpdir(), "cuebook-test-"));
  const env = { CUEBOOK_DATA: folder };
  const name = `test_${randomUUID().replaceAll("-", "")}`;
  if (process.env.TEST_DATABASE_URL) {
    await onPostgres(`create database ${name}`);
    env.DATABASE_URL = Object.assign(new URL(process.env.TEST_DATABASE_URL), { pathname: name }).href;
  }
  return {
    env,
    async remove() {
      if (env.DATABASE_URL) await onPostgres(`drop database ${name} with (force)`);
      await rm(folder, { recursive: true, force: true });
    },
  };
}

/** A real server on a free loopback port, with a client that holds the admin token. */
export async function startSite(env = {}) {
  const storage = env.CUEBOOK_DATA ? undefined : await createStorage();
  const defaults = {
    PORT: "0",
    CUEBOOK_ADMIN_TOKEN: token,
    CUEBOOK_EXAMPLES: "false",
    CUEBOOK_TRIALS: "false",
    CUEBOOK_NPM_REGISTRY: "off",
    CUEBOOK_LOG: "error",
  };
  const running = await serve(readSettings({ ...defaults, ...storage?.env, ...env }));
  const url = `http://127.0.0.1:${running.site.settings.PORT}`;

  return {
    ...running,
    ...clientOf(url),
    async stop() {
      await running.stop();
      await storage?.remove();
    },
  };
}

export function clientOf(url) {
  const get = (path, init = {}) => fetch(url + path, { redirect: "manual", ...init });
  const client =
    (credentials) =>
    async (method, path, body = undefined, headers = {}) => {
      const json = body !== undefined && !(body instanceof Uint8Array || body instanceof FormData);
      const response = await get(path, {
        method,
        body: json ? JSON.stringify(body) : body,
        headers: {
          ...credentials,
          ...(json && { "Content-Type": "application/json" }),
          ...headers,
        },
      });
      const text = await response.text();
      const isJson = response.headers.get("Content-Type")?.includes("json");
      return {
        status: response.status,
        headers: response.headers,
        body: isJson && text ? JSON.parse(text) : text,
      };
    };
  const api = client({ Authorization: `Bearer ${token}` });
  const anonymous = client({});
  const accepted = ({ status, body }) => {
    expect(status, JSON.stringify(body)).toBeLessThan(300);
    return body;
  };
  const upload = (zip, query = "") => api("POST", `/api/packs${query}`, zip);
  const save = (slug, source, more = {}, headers = {}) =>
    api("PUT", `/api/articles/${slug}`, { source, ...more }, headers);
  return {
    url,
    get,
    api,
    anonymous,
    client,
    /** A new account with these roles, and a client that is signed in to it by cookie. */
    async addUser(name, ...roles) {
      const email = `${name.toLowerCase().replaceAll(" ", "-")}@example.com`;
      const invitation = accepted(await api("POST", "/api/invitations", { email, roles }));
      const joined = await anonymous("POST", "/api/session/join", {
        secret: invitation.url.split("#")[1],
        name,
        email,
        password,
      });
      accepted(joined);
      const cookie = cookieOf(joined);
      const as = client({ Cookie: cookie });
      return { ...(await as("GET", "/api/session")).body.user, api: as, cookie };
    },
    upload,
    save,
    html: async (path) => (await get(path)).text(),
    addPack: async (manifest, files = {}) => accepted(await upload(await packZip(manifest, files))),
    publish: async (slug, source, more = {}) => accepted(await save(slug, source, more)),
  };
}

/** One site for a file's tests. The object is filled in before the first. */
export function useSite(env = {}) {
  const site = {};
  beforeAll(async () => void Object.assign(site, await startSite(env)));
  afterAll(() => site.stop?.());
  return site;
}

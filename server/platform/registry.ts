/** The npm registry, through npm's own client, so that this machine's mirror, proxy, certificates and cache apply. */
import { createRequire } from "node:module";
import { dirname } from "node:path";
import Config from "@npmcli/config";
import { LRUCache } from "lru-cache";
import npmFetch from "npm-registry-fetch";
import ssri from "ssri";
import { isRecord } from "../../viewer/stage/state/expression.ts";
import { Refusal } from "../base/refusal.ts";

const require = createRequire(import.meta.url);

export interface Packument {
  tags: Record<string, string>;
  versions: Record<string, { tarball?: string; integrity?: string; shasum?: string }>;
}

export interface Registry {
  /** Undefined when it has no such package. */
  describe(name: string, signal: AbortSignal): Promise<Packument | undefined>;
  /** Checked against its hash. Undefined when it is longer than `mostBytes`. */
  download(
    name: string,
    version: string,
    mostBytes: number,
    signal: AbortSignal,
  ): Promise<Uint8Array | undefined>;
}

const unavailable = (what: string): Refusal =>
  new Refusal(
    503,
    "registry-unavailable",
    `The pack's libraries could not be fetched: ${what}. Nothing was stored. Try again in a minute; if it goes on, the operator can check CUEBOOK_NPM_REGISTRY.`,
    undefined,
    60,
  );

async function readNpmConfig(): Promise<Record<string, unknown>> {
  const { definitions, shorthands, flatten } = require("@npmcli/config/lib/definitions");
  const npmPath = dirname(require.resolve("@npmcli/config/package.json"));
  // It writes to the environment that it is given.
  const config = new Config({
    definitions,
    shorthands,
    flatten,
    npmPath,
    argv: [],
    env: { ...process.env },
  } as never);
  await config.load();
  return config.flat;
}

export async function openRegistry(setting: string | undefined): Promise<Registry> {
  const config = await readNpmConfig();
  const registry = String(setting ?? config.registry).replace(/\/*$/, "/");
  // A scope's own registry holds private packages, and a pack's files are public.
  const options = Object.fromEntries(Object.entries(config).filter(([key]) => !key.endsWith(":registry")));
  const anonymous = Object.fromEntries(
    Object.entries(options).filter(([key]) => !/^\/\/.*:(?:_|username)/.test(key)),
  );

  /** For the same reason, credentials go only to a registry that answers nothing without them. */
  async function get(
    url: string,
    signal: AbortSignal,
    headers = {},
  ): Promise<Awaited<ReturnType<typeof npmFetch>> | undefined> {
    const ask = (given: object) =>
      npmFetch(url, {
        ...given,
        registry,
        headers,
        signal,
        retry: { retries: 1, minTimeout: 300 },
        timeout: 30_000,
      } as npmFetch.Options);
    try {
      return await ask(anonymous).catch((error) =>
        [401, 403].includes(error.statusCode) ? ask(options) : Promise.reject(error),
      );
    } catch (error) {
      const { statusCode, code } = error as { statusCode?: number; code?: string };
      signal.throwIfAborted();
      if (statusCode === 404) return undefined;
      throw unavailable(
        statusCode ? `the registry answered ${statusCode}` : `the registry cannot be reached (${code})`,
      );
    }
  }

  const known = new LRUCache<string, Packument>({
    maxSize: 100_000,
    ttl: 1,
    sizeCalculation: ({ versions }) => 1 + Object.keys(versions).length,
  });
  const describe: Registry["describe"] = async (name, signal) => {
    if (known.has(name)) return known.get(name);
    const response = await get(registry + name.replace("/", "%2f"), signal, {
      accept: "application/vnd.npm.install-v1+json; q=1.0, application/json; q=0.8",
    });
    if (!response) return undefined;
    const body = await response.json().catch(() => undefined);
    if (!isRecord(body) || !("name" in body || "versions" in body))
      throw unavailable("the registry's answer is not a package's");
    const packument = {
      tags: Object(body["dist-tags"]),
      versions: Object.fromEntries(
        Object.entries(Object(body.versions)).map(([version, one]) => [version, Object(Object(one).dist)]),
      ),
    };
    const seconds = Math.min(
      300,
      Number(/max-age=(\d+)/.exec(response.headers.get("Cache-Control") ?? "")?.[1]),
    );
    if (seconds > 0) known.set(name, packument, { ttl: seconds * 1000 });
    return packument;
  };

  return {
    describe,
    async download(name, version, mostBytes, signal) {
      const {
        tarball = "",
        integrity,
        shasum = "",
      } = (await describe(name, signal))?.versions[version] ?? {};
      // A mirror often passes on the origin's address, and no other host is ever asked.
      const own = URL.canParse(tarball) && new URL(tarball).origin === new URL(registry).origin;
      const response = await get(
        own ? tarball : `${registry}${name}/-/${name.split("/").at(-1)}-${version}.tgz`,
        signal,
      );
      if (!response) throw unavailable(`the registry lists ${name} ${version}, but has no file for it`);
      const chunks: Buffer[] = [];
      let size = 0;
      // Its iterator leaves a listener behind for each chunk, and Node would warn of that.
      response.body.setMaxListeners(0);
      try {
        for await (const chunk of response.body) {
          size += chunk.length;
          if (size > mostBytes) return undefined;
          chunks.push(chunk as Buffer);
        }
      } catch {
        signal.throwIfAborted();
        throw unavailable(`the download of ${name} ${version} broke off`);
      }
      const bytes = Buffer.concat(chunks);
      if (ssri.checkData(bytes, integrity ?? ssri.fromHex(shasum, "sha1"))) return bytes;
      throw unavailable(`${name} ${version} does not match the hash that the registry gives for it`);
    },
  };
}

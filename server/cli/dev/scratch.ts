/** A site that lasts for one command: empty, in a temporary folder, and for this machine only. */
import { randomUUID } from "node:crypto";
import { mkdtemp, rm } from "node:fs/promises";
import type { IncomingMessage, RequestListener, Server } from "node:http";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Duplex } from "node:stream";
import { serve } from "../../app/serve.ts";
import { readSettings } from "../../base/settings.ts";
import type { Site } from "../../platform/site.ts";
import { onStop } from "../stopping.ts";

type UpgradeListener = (request: IncomingMessage, socket: Duplex, head: Buffer) => void;

export interface Scratch {
  site: Site;
  url: string;
  token: string;
  /** What answers the requests that are admitted. A command may put its own in front. */
  listeners: { request: RequestListener; upgrade: UpgradeListener };
  stop(): Promise<void>;
}

export async function openScratch(port = 0): Promise<Scratch> {
  // Nothing else of the environment counts: it may name a real site's database.
  const inherited = Object.entries(process.env).filter(([name]) =>
    /^CUEBOOK_(?:MAX_|WARN_|CHROMIUM|VIDEO_HOSTS|HANDLERS|NPM_REGISTRY|CDNJS)/.test(name),
  );
  const token = randomUUID();
  const settings = readSettings({
    ...Object.fromEntries(inherited),
    HOST: "127.0.0.1",
    PORT: String(port),
    CUEBOOK_ADMIN_TOKEN: token,
    CUEBOOK_EXAMPLES: "false",
    CUEBOOK_SIGN_UP: "false",
    CUEBOOK_TRIALS: "false",
    CUEBOOK_LOG: "error",
  });
  const folder = await mkdtemp(join(tmpdir(), "cuebook-scratch-"));
  const remove = (): Promise<void> => rm(folder, { recursive: true, force: true });
  const { site, server, url, stop } = await serve({ ...settings, CUEBOOK_DATA: folder }).catch(
    async (error) => {
      await remove();
      throw error;
    },
  );
  return {
    site,
    url,
    token,
    listeners: guard(server),
    async stop() {
      const stopped = stop();
      server.closeAllConnections();
      await stopped.finally(remove);
    },
  };
}

export async function withScratch<Result>(use: (scratch: Scratch) => Promise<Result>): Promise<Result> {
  const scratch = await openScratch();
  const callOff = onStop(scratch.stop, 130);
  try {
    return await use(scratch);
  } finally {
    callOff();
    await scratch.stop();
  }
}

/**
 * Another name in Host is a web page that has pointed its own domain at this machine. Another Origin is a page
 * that reads our public API; only files are open to it, since a pack's own requests look the same.
 */
function isOurs({ headers: { host, origin }, socket, url = "" }: IncomingMessage): boolean {
  const hosts = ["127.0.0.1", "localhost"].map((name) => new URL(`http://${name}:${socket.localPort}`).host);
  if (!hosts.includes(host?.toLowerCase() ?? "") || !url.startsWith("/")) return false;
  const isFile = !/^\/(?:api|dev)\//.test(new URL(`http://host${url}`).pathname);
  return !origin || origin === `http://${host}` || (origin === "null" && isFile);
}

function guard(server: Server): Scratch["listeners"] {
  const [request] = server.listeners("request") as [RequestListener];
  const [upgrade = (_, socket) => socket.destroy()] = server.listeners("upgrade") as UpgradeListener[];
  const listeners = { request, upgrade };
  server.removeAllListeners("request").removeAllListeners("upgrade");
  server.on("request", (incoming, response) => {
    if (isOurs(incoming)) return listeners.request(incoming, response);
    response.writeHead(403, { "Content-Type": "text/plain" });
    response.end(
      `This has no accounts, so it answers only its own pages, at http://127.0.0.1:${incoming.socket.localPort}.\n`,
    );
  });
  server.on("upgrade", (incoming, socket, head) =>
    isOurs(incoming) ? listeners.upgrade(incoming, socket, head) : socket.destroy(),
  );
  return listeners;
}

/** Lets readers' WebSockets in: at `/api/articles/SLUG/live`, from this site's pages, to articles that use handlers. */
import { randomUUID } from "node:crypto";
import type { IncomingMessage } from "node:http";
import type { Duplex } from "node:stream";
import { Context } from "hono";
import { getCookie } from "hono/cookie";
import pLimit from "p-limit";
import { type WebSocket, WebSocketServer } from "ws";
import { sha256 } from "../../base/hash.ts";
import { notFound, Refusal } from "../../base/refusal.ts";
import { identify, operator } from "../../core/accounts/actor.ts";
import { requireLive } from "../../core/articles/live.ts";
import type { Started } from "../../platform/feature.ts";
import { requireOwnOrigin } from "../../platform/http/origin.ts";
import { clientAddress, rateLimit } from "../../platform/http/rate-limit.ts";
import type { Site } from "../../platform/site.ts";
import { type Admission, type Room, serveTab } from "./connection.ts";
import { mostCharacters } from "./rules.ts";

const cookieName = "cuebook-live";

export function openLiveSockets(site: Site): Started {
  const { settings, changes } = site;
  const server = new WebSocketServer({ noServer: true, maxPayload: 2 * mostCharacters });
  const rooms = new Map<string, Room>();
  const countConnection = rateLimit(site.db, "connections", 600, 60);
  const cookies = new WeakMap<IncomingMessage, string>();
  server.on("headers", (headers, request) => {
    const flags = `Path=/api; HttpOnly; SameSite=Lax; Max-Age=${365 * 86_400}${settings.CUEBOOK_URL?.startsWith("https:") ? "; Secure" : ""}`;
    headers.push(`Set-Cookie: ${cookieName}=${cookies.get(request)}; ${flags}`);
  });

  // With no ID, every tab looks again: news may have been missed.
  changes.on("live", (id) => {
    for (const room of id ? [rooms.get(id)] : rooms.values())
      for (const catchUp of room?.catchUps ?? []) catchUp();
  });
  const silent = new WeakSet<WebSocket>();
  const pinging = setInterval(() => {
    for (const socket of server.clients) {
      if (silent.has(socket)) socket.terminate();
      silent.add(socket);
      socket.ping();
    }
  }, 30_000).unref();

  async function accept(
    request: IncomingMessage,
    stream: Duplex,
    head: Buffer,
    slug: string,
    tab: string,
  ): Promise<void> {
    const headers = Object.entries(request.headers).map(([name, value]): [string, string] => [
      name,
      String(value),
    ]);
    const url = `http://${request.headers.host}${request.url}`;
    if (!URL.canParse(url)) throw new Refusal(400, "bad-host", "The Host header is not a host name.");
    const c = new Context(new Request(url, { headers }), { env: { incoming: request } });
    requireOwnOrigin(c, settings);
    await countConnection(clientAddress(c, settings));
    const secret = /^[\w-]{36}$/.exec(getCookie(c, cookieName) ?? "")?.[0] ?? randomUUID();
    cookies.set(request, secret);

    const admit = async (): Promise<Admission> => {
      const live = await requireLive(site, c, slug);
      const module = site.handlers.current;
      if (!module || live.outline.handlers.length === 0) throw notFound("This article uses no handlers.");
      const user = await identify(site, c);
      const userId = user?.id === operator.id ? undefined : user?.id;
      return {
        module,
        live,
        user,
        reader: {
          id: sha256(`${live.article.id} ${userId ?? `anonymous ${secret}`}`),
          articleId: live.article.id,
          userId,
        },
      };
    };
    const first = await admit();
    server.handleUpgrade(request, stream, head, (socket) => {
      const { id } = first.reader;
      const room = rooms.get(id) ?? { queue: pLimit(1), catchUps: new Set() };
      rooms.set(id, room);
      const catchUp = serveTab(site, socket, tab, first, admit, room);
      room.catchUps.add(catchUp);
      socket.on("pong", () => silent.delete(socket));
      socket.on("close", () => {
        room.catchUps.delete(catchUp);
        // The room lasts while events are waiting, so that a tab that comes back queues behind them.
        room.queue(() => room.catchUps.size === 0 && room.queue.pendingCount === 0 && rooms.delete(id));
      });
    });
  }

  return {
    upgrade(request, stream, head) {
      const [, slug, tab] =
        /^\/api\/articles\/([\w-]+)\/live\?tab=([a-z0-9]{1,32})$/.exec(request.url ?? "") ?? [];
      if (!slug || !tab) return false;
      stream.on("error", () => stream.destroy());
      accept(request, stream, head, slug, tab).catch((error) => {
        if (!(error instanceof Refusal))
          site.log.error({ err: error }, "a live connection could not be opened");
        stream.end(
          `HTTP/1.1 ${error instanceof Refusal ? error.status : 500} Refused\r\nConnection: close\r\n\r\n`,
        );
      });
      return true;
    },
    async stop() {
      clearInterval(pinging);
      server.close();
      for (const socket of server.clients) socket.terminate();
      const drained = Promise.all([...rooms.values()].map(({ queue }) => queue(() => undefined)));
      await Promise.race([drained, new Promise((resolve) => setTimeout(resolve, 5000).unref())]);
    },
  };
}

import { once } from "node:events";
import { createServer, type Server } from "node:http";
import type { AddressInfo } from "node:net";
import { getRequestListener } from "@hono/node-server";
import type { Settings } from "../../schemas/settings.ts";
import { publicUrl, StartError } from "../base/settings.ts";
import { withReplay } from "../platform/http/replay.ts";
import type { Site } from "../platform/site.ts";
import { composeApp } from "./compose.ts";
import type { Opened } from "./open.ts";
import { openSite } from "./open.ts";

export interface Running {
  site: Site;
  server: Server;
  url: string;
  /** Creates the first admin. Absent once there is one. */
  setupLink?: string;
  /** Lets requests under way finish, for a while, and then closes everything. */
  stop(): Promise<void>;
}

export async function serve(given: Settings): Promise<Running> {
  // The port is taken first, since with PORT=0 it is part of the site's address.
  const server = createServer((_, response) =>
    response.writeHead(503, { "Retry-After": "1" }).end("Cuebook is starting.\n"),
  );
  // A load balancer that reuses a connection as it closes answers 502. They keep theirs for 60 to 600 seconds.
  server.keepAliveTimeout = 620_000;
  await once(server.listen(given.PORT, given.HOST), "listening").catch(({ code }: NodeJS.ErrnoException) => {
    throw new StartError(
      code === "EADDRINUSE"
        ? `PORT: ${given.PORT} is in use. Stop the other program, or set PORT to another number.`
        : `Cannot listen on ${given.HOST}, port ${given.PORT} (${code}). Check HOST and PORT.`,
    );
  });
  const settings = { ...given, PORT: (server.address() as AddressInfo).port };

  let opened: Opened | undefined;
  const stop = async (): Promise<void> => {
    const closed = once(server.close(), "close");
    const sweep = setInterval(() => server.closeIdleConnections(), 50);
    const deadline = setTimeout(() => server.closeAllConnections(), 10_000);
    await opened?.quieten();
    await closed;
    clearInterval(sweep);
    clearTimeout(deadline);
    await opened?.close();
  };
  try {
    opened = await openSite(settings);
    const { site, setupLink, upgrade } = opened;
    server.on("upgrade", (request, socket, head) => upgrade(request, socket, head) || socket.destroy());
    server
      .removeAllListeners("request")
      .on(
        "request",
        site.metrics.watch(withReplay(site.changes, getRequestListener(composeApp(site).fetch))),
      );
    return { site, server, url: publicUrl(settings), setupLink, stop };
  } catch (error) {
    await stop();
    throw error;
  }
}

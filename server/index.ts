/** The package's main entry. */
import type { Hono } from "hono";
import type { Settings } from "../schemas/settings.ts";
import { composeApp } from "./app/compose.ts";
import { openSite } from "./app/open.ts";
import { readSettings } from "./base/settings.ts";
import type { Handlers } from "./platform/handlers/define.ts";

export {
  defineHandlers,
  type HandlerCall,
  type HandlerContext,
  type Handlers,
} from "./platform/handlers/define.ts";

import type { IncomingMessage } from "node:http";
import type { Duplex } from "node:stream";

export interface AppOptions {
  /** In place of the module that CUEBOOK_HANDLERS names. */
  handlers?: Handlers;
  /** By the names of the environment variables, which supply those that are left out. */
  settings?: { [Name in keyof Settings]?: string | number | boolean };
}

export type App = Hono & {
  /** Creates the first admin. Absent once there is one. */
  setupLink?: string;
  /** For the Node server's `upgrade` event, which handlers need. False if the request is not Cuebook's. */
  upgrade(request: IncomingMessage, socket: Duplex, head: Buffer): boolean;
  /** Closes readers' sockets and the database, and stops the job threads. */
  close(): Promise<void>;
};

/** Opens a site, and gives the Hono app that serves it. Mount it at the root of an origin. */
export async function createApp({ settings = {}, handlers }: AppOptions = {}): Promise<App> {
  const given = Object.entries(settings).flatMap(([name, value]) =>
    value === undefined ? [] : [[name, String(value)]],
  );
  const { site, setupLink, upgrade, close } = await openSite(
    readSettings({ ...process.env, ...Object.fromEntries(given) }),
    handlers,
  );
  return Object.assign(composeApp(site) as unknown as Hono, { setupLink, upgrade, close });
}

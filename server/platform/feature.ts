import type { IncomingMessage } from "node:http";
import type { Duplex } from "node:stream";
import type { Hono } from "hono";
import type { Api } from "./http/api.ts";
import type { Keeper } from "./keeper.ts";
import type { Site } from "./site.ts";

/** Answers as the site does, with no network in between. */
export type Serve = (request: Request) => Response | Promise<Response>;

/** What a feature has under way while the site runs. */
export interface Started {
  stop(): Promise<void>;
  /** For a Node server's `upgrade` event. False if the request is not this feature's, and has been left alone. */
  upgrade?(request: IncomingMessage, socket: Duplex, head: Buffer): boolean;
}

/** One capability, as `app/features.ts` lists it. */
export interface Feature extends Keeper {
  routes?: ((site: Site, serve: Serve) => Hono | Api)[];
  /** Each runs in turn before the first request is answered. */
  start?: ((site: Site) => Started | Promise<Started> | Promise<void>)[];
}

/** Serves one pack's files from a Vite server, under the same headers and prelude as a stored pack's. */
import { randomBytes } from "node:crypto";
import { readFile } from "node:fs/promises";
import { connect } from "node:net";
import { join } from "node:path";
import type { Duplex } from "node:stream";
import type { MiddlewareHandler } from "hono";
import type { PackVersion } from "../../../schemas/packs.ts";
import { addedFolder } from "../../../schemas/prelude.ts";
import { readListing } from "../../core/packs/listing.ts";
import { sandboxHeaders, versionPath } from "../../formats/pack/sandbox.ts";
import { adaptFile } from "../../formats/pack/serving/adapt.ts";
import { zipFiles } from "../../formats/zip/write.ts";
import { requestOrigin } from "../../platform/http/origin.ts";
import type { Site } from "../../platform/site.ts";
import { Failure } from "../failure.ts";
import { kindOf } from "../files.ts";
import { type LocalPack, nameAfter, readPackFolder } from "../local-pack.ts";
import { refreshTypes, staticFolder } from "../manifest-types.ts";
import type { PackOptions } from "../options.ts";
import type { Scratch } from "./scratch.ts";

export interface Front {
  path: string;
  /** The manifest, the static files and the unbuilt page: enough for the site to place the pack. */
  standIn(options: PackOptions): Promise<LocalPack>;
  show(version: PackVersion): void;
  serve(site: Site): MiddlewareHandler;
  /** Passes on Vite's own WebSocket, which brings hot updates. */
  upgrade: Scratch["listeners"]["upgrade"];
  close(): void;
}

export async function frontVite(path: string, address: string): Promise<Front> {
  if (!/^http:\/\//.test(address) || !URL.canParse(address))
    throw new Failure("usage", `--vite needs an address such as http://localhost:5173, not "${address}".`);
  const vite = new URL(address);
  const unreachable = `Vite does not answer at ${vite.origin}. Start it, or give its address as --vite.`;
  await fetch(vite, { method: "HEAD" }).catch(() => Promise.reject(new Failure("unreachable", unreachable)));
  // Any web page may read a pack's files, and Vite serves the whole project. So their address is a secret.
  const secret = `dev${randomBytes(12).toString("hex")}`;
  const sockets = new Set<Duplex>();
  let shown: PackVersion | undefined;

  return {
    path,
    show(version) {
      shown = version;
    },
    async standIn(options) {
      await refreshTypes(path);
      const files = await readPackFolder(staticFolder(path), false);
      if (kindOf(path, "index.html")) files.set("index.html", await readFile(join(path, "index.html")));
      const manifest = files.get("manifest.json");
      if (manifest)
        files.set(
          "manifest.json",
          Buffer.from(
            new TextDecoder()
              .decode(manifest)
              .replace(/("version"\s*:\s*"\d+\.\d+\.\d+)[^"]*/, `$1-${secret}`),
          ),
        );
      return {
        path,
        zip: await zipFiles(files),
        given: nameAfter(path, { name: options.name, version: `1.0.0-${secret}` }),
      };
    },
    serve: (site) => async (c, next) => {
      const { pathname, search } = new URL(c.req.url);
      const prefix = shown && versionPath(shown.manifest.name, shown.version);
      if (!shown || !prefix || !pathname.startsWith(prefix) || pathname.startsWith(prefix + addedFolder))
        return next();
      const { manifest, granted } = shown;
      const origin = requestOrigin(c);
      const headers = sandboxHeaders(origin, prefix, {
        ...granted,
        network: [...granted.network, origin.replace("http", "ws")],
      });

      const file = pathname.slice(prefix.length);
      const passed = ["Accept", "Sec-Fetch-Dest"].map((name): [string, string] => [
        name,
        c.req.header(name) ?? "*/*",
      ]);
      const response = await fetch(`${vite.origin}/${file}${search}`, {
        headers: passed,
        redirect: "manual",
      }).catch(() => undefined);
      if (!response) return c.text(unreachable, 502, headers);
      const type = response.headers.get("Content-Type") ?? "application/octet-stream";
      let bytes = new Uint8Array(await response.arrayBuffer());
      const kind = type.startsWith("text/html")
        ? file
        : type.startsWith("text/css")
          ? "style.css"
          : undefined;
      if (kind)
        bytes = adaptFile({
          path: kind,
          bytes,
          entry: manifest.entry,
          paths: [],
          addresses: (await readListing(site.db, manifest.name, shown.version))?.linking?.addresses,
          prefix,
          prelude: site.build.prelude,
          manifest,
        }).bytes;
      return new Response(bytes, {
        status: response.status,
        headers: { ...headers, "Content-Type": kind ? `${type.split(";")[0]}; charset=utf-8` : type },
      });
    },
    upgrade({ url, headers }, socket, head) {
      const far = connect(Number(vite.port || 80), vite.hostname.replace(/^\[|\]$/g, ""));
      const lines = Object.entries({ ...headers, host: vite.host, cookie: "" }).map(
        ([name, value]) => `${name}: ${value}\r\n`,
      );
      far.write(`GET ${url} HTTP/1.1\r\n${lines.join("")}\r\n`);
      far.write(head);
      sockets.add(socket);
      const end = (): void => {
        sockets.delete(socket);
        socket.destroy();
        far.destroy();
      };
      for (const side of [socket, far]) side.on("error", end).on("close", end);
      socket.pipe(far).pipe(socket);
    },
    close() {
      for (const socket of sockets) socket.destroy();
    },
  };
}

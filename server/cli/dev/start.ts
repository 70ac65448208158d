/** `cuebook dev`: files → a scratch site → the page, again after each save. */
import { EventEmitter, once } from "node:events";
import { dirname, join, relative, resolve } from "node:path";
import { getRequestListener } from "@hono/node-server";
import { watch } from "chokidar";
import pLimit from "p-limit";
import { isError } from "../../base/diagnostics.ts";
import { StartError } from "../../base/settings.ts";
import { diagnosticsOf, Failure } from "../failure.ts";
import { typesFile } from "../manifest-types.ts";
import { printDiagnostics } from "../output.ts";
import { findSources, isArticle, isProject, type Sources } from "../sources.ts";
import { devRoutes, type News } from "./routes.ts";
import { openScratch } from "./scratch.ts";
import { createSession, type SessionOptions } from "./session.ts";
import { type Front, frontVite } from "./vite-front.ts";
import { startVite } from "./vite-server.ts";

export interface DevOptions extends SessionOptions {
  port: number;
  packs?: string[];
  vite?: string;
}

type Undo = (() => unknown)[];

export async function startDev(
  paths: string[],
  options: DevOptions,
): Promise<{ url: string; stop(): Promise<void> }> {
  const undo: Undo = [];
  const stop = async (): Promise<void> => {
    for (const step of undo.splice(0).reverse()) await step();
  };
  try {
    let sources = await findSources(paths, options.packs);
    const scratch = await openScratch(options.port).catch((cause) => {
      const taken = cause instanceof StartError && cause.message.includes("is in use");
      throw taken
        ? new Failure(
            "invalid",
            `Port ${options.port} is in use. Stop the other program, or choose another with --port.`,
          )
        : cause;
    });
    undo.push(scratch.stop);
    const front = await openFront(sources, options, undo);
    const news: News = new EventEmitter<{ state: [] }>().setMaxListeners(0);
    const { upgrade } = scratch.listeners;
    scratch.listeners.request = getRequestListener(devRoutes(scratch, news, front).fetch);
    scratch.listeners.upgrade = (request, ...rest) =>
      (front && request.headers["sec-websocket-protocol"]?.startsWith("vite-") ? front.upgrade : upgrade)(
        request,
        ...rest,
      );

    const reload = createSession(scratch.site, options, front);
    const inTurn = pLimit(1);
    const changed = new Set<string>();
    const refresh = (): Promise<void> =>
      inTurn(async () => {
        if (news.state && changed.size === 0) return;
        const saved = [...changed];
        changed.clear();
        // Some editors save by removing a file and writing another.
        sources = await findSources(paths, options.packs).catch(() => sources);
        const state = await reload(sources, saved);
        printDiagnostics(state.diagnostics);
        if (news.state)
          console.log(state.diagnostics.some(isError) ? "Kept the last good state." : "Reloaded.");
        news.state = { ...state, articleFirst: paths.some(isArticle) };
        news.emit("state");
      });

    const handlers = scratch.site.settings.CUEBOOK_HANDLERS;
    const roots = [
      ...paths,
      ...(options.packs ?? []),
      ...sources.packs,
      ...sources.media.map(dirname),
      ...(handlers ? [handlers] : []),
    ].map((path) => resolve(path));
    const outputs = sources.packs
      .filter((path) => options.build && isProject(path))
      .flatMap((path) => ["dist", "build"].map((name) => resolve(join(path, name))));
    const watcher = watch([...new Set(roots)], {
      ignoreInitial: true,
      awaitWriteFinish: { stabilityThreshold: 60, pollInterval: 20 },
      ignored: (path) =>
        outputs.includes(path) ||
        path.endsWith(typesFile) ||
        roots.every((root) => /(?:^|[\\/])(?:\.|node_modules)/.test(relative(root, path))),
    });
    undo.push(() => watcher.close().then(() => inTurn(() => undefined)));
    watcher.on("error", (cause) => printDiagnostics(diagnosticsOf(cause)));
    watcher.on("all", (_, path) => {
      changed.add(resolve(path));
      refresh().catch(console.error);
    });
    await once(watcher as EventEmitter, "ready");
    await refresh();
    return { url: scratch.url, stop };
  } catch (error) {
    await stop();
    throw error;
  }
}

/** Vite fronts the first pack. Any other project is built after each save. */
async function openFront(
  { packs: [path] }: Sources,
  { vite, build }: DevOptions,
  undo: Undo,
): Promise<Front | undefined> {
  if (vite && !path)
    throw new Failure("usage", "--vite needs a pack's folder, for its manifest.json. Name one.");
  const own = path && !vite && build && isProject(path) ? await startVite(path) : undefined;
  if (own) undo.push(own.stop);
  const address = vite ?? own?.url;
  const front = path && address ? await frontVite(path, address) : undefined;
  if (front) undo.push(front.close);
  return front;
}

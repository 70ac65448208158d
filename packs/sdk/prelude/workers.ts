/** `settleWorker` and `mendWorkers` are sent to workers as text, so they use nothing from outside their bodies. */

import type { PreludeOptions } from "../../../schemas/prelude.ts";
import { linkedPath } from "../../../schemas/prelude.ts";
import { type Addresses, mendRequests, readNow } from "./network.ts";
import { supplyIndexedDb } from "./storage.ts";

/** The text of `mendRequests`, `settleWorker`, `mendWorkers`, `linkedPath` and `supplyIndexedDb`. */
type Sources = string[];

/** Makes a worker that started from a stub feel at home at its own address. */
function settleWorker({ resolve, isOwn }: Addresses, href: string): void {
  const scope = globalThis as unknown as { importScripts(...urls: string[]): void };
  const load = scope.importScripts.bind(scope);
  Object.defineProperty(scope, "location", { value: new URL(href) });
  scope.importScripts = (...urls) => {
    for (const url of urls.map(resolve)) {
      if (!isOwn(url)) {
        load(url);
        continue;
      }
      // Imported by its URL, a script counts as foreign, and each of its errors reads "failed to load".
      const request = new XMLHttpRequest();
      request.open("GET", url, false);
      request.send();
      if (request.status !== 200) throw new DOMException(`Could not load ${url}.`, "NetworkError");
      const copy = URL.createObjectURL(new Blob([request.responseText], { type: "text/javascript" }));
      load(copy);
      URL.revokeObjectURL(copy);
    }
  };
  globalThis.Request = new Proxy(Request, {
    construct: (Native, [input, init]) => new Native(input instanceof Native ? input : resolve(input), init),
  });
}

/** An opaque origin may start a worker only from a `blob:` or `data:` URL, so each starts from a stub. */
function mendWorkers(addresses: Addresses, options: PreludeOptions, origin: string, sources: Sources): void {
  const Native = globalThis.Worker;
  if (!Native) return;
  const json = JSON.stringify;
  const asModule = (code: string): string => `data:text/javascript,${encodeURIComponent(code)}`;
  const stubFor = (href: string, isModule: boolean, code?: string): string => {
    const [requests, settle, workers, linked, database] = sources;
    const place = `${json(options)}, ${json(origin)}`;
    const setUp = [
      `{ const addresses = (${requests})(${place}, () => ${json(href)}, ${linked});`,
      `(${database})(${json(origin + options.prefix)});`,
      `(${settle})(addresses, ${json(href)});`,
      `(${workers})(addresses, ${place}, ${json(sources)}); }`,
    ].join("");
    return isModule
      ? asModule(`import ${json(asModule(setUp))}; import ${json(href)};`)
      : URL.createObjectURL(
          new Blob([setUp, code ?? `importScripts(${json(href)});`], { type: "text/javascript" }),
        );
  };
  const startFrom = (url: string, isModule: boolean): string => {
    if (addresses.isOwn(url)) return stubFor(addresses.resolve(url), isModule);
    if (!url.startsWith("blob:") || !(isModule || options.addresses)) return url;
    const request = new XMLHttpRequest();
    request.open("GET", url, false);
    request.send();
    // One that is made from a string may load a library too.
    if (!isModule) return stubFor(origin + options.root, false, `(0, eval)(${json(request.responseText)})`);
    // Chromium refuses an opaque origin's blob as a module worker, but takes the same text as data.
    return asModule(
      request.responseText.replace(/(?<=\b(?:from|import)\s*\(?["'])https:[^"']+/g, addresses.resolve),
    );
  };
  globalThis.Worker = class Worker extends Native {
    constructor(url: string | URL, init?: WorkerOptions) {
      super(startFrom(String(url), init?.type === "module"), init);
    }
  };
}

export function supplyWorkers(addresses: Addresses, options: PreludeOptions, origin: string): void {
  mendWorkers(addresses, options, origin, [
    String(mendRequests),
    String(settleWorker),
    String(mendWorkers),
    String(linkedPath),
    String(supplyIndexedDb),
  ]);
  if (!globalThis.Worklet) return;
  const { addModule } = Worklet.prototype;
  Worklet.prototype.addModule = function (url, init) {
    // As for a module worker, a blob is refused and its text is taken.
    const isBlob = String(url).startsWith("blob:");
    return addModule.call(
      this,
      isBlob ? `data:text/javascript,${encodeURIComponent(readNow(String(url)))}` : addresses.resolve(url),
      init,
    );
  };
}

/** The first code in each worker of a carried pack. */
import type { Start } from "../../../../schemas/parcel.ts";
import { carriedOrigin } from "../../../../schemas/parcel.ts";
import { supplyIndexedDb } from "../storage.ts";
import { unpack } from "./unpack.ts";

declare const START: Start;

const scope = globalThis as unknown as { importScripts(...urls: string[]): void };
const asScript = (code: string): string => URL.createObjectURL(new Blob([code], { type: "text/javascript" }));

// A worker has no import map, so each import names a blob. That cannot be done for modules in a circle.
const { files, addresses } = unpack(START, {
  baseUrl: () => START.url,
  link(specifier, from) {
    const url = addresses.resolve(new URL(specifier, from));
    const linked = files.loadable(url);
    if (linked !== url || !files.find(url)) return linked;
    throw new Error(
      `In an export, a worker's modules cannot import each other in a circle (${specifier}). Bundle the worker.`,
    );
  },
});
supplyIndexedDb(carriedOrigin + START.options.prefix);
const load = scope.importScripts.bind(scope);
scope.importScripts = (...urls) => load(...urls.map((url) => files.loadable(addresses.resolve(url))));
Object.defineProperty(scope, "location", { value: new URL(START.url) });
globalThis.Request = new Proxy(Request, {
  construct: (Native, [input, init]) =>
    new Native(input instanceof Native ? input : addresses.resolve(input), init),
});

const script = START.code === undefined ? files.loadable(START.url) : asScript(START.code);
if (START.isModule) {
  // As in a real module worker, messages wait until the script's first turn is over.
  const held: MessageEvent[] = [];
  const hold = (event: MessageEvent): void => {
    event.stopImmediatePropagation();
    held.push(event);
  };
  const release = (): void => {
    removeEventListener("message", hold);
    for (const { data, ports } of held)
      dispatchEvent(new MessageEvent("message", { data, ports: [...ports] }));
  };
  addEventListener("message", hold);
  addEventListener("cuebook:linked", () => setTimeout(release));
  const first = asScript('dispatchEvent(new Event("cuebook:linked"))');
  import(asScript(`import "${first}"; import ${JSON.stringify(script)};`)).catch(reportError);
} else load(script);

/** What pages and workers share: requests, imports and workers of their own, all answered from carried files. */

import { carriedOrigin, type Start, startScript } from "../../../../schemas/parcel.ts";
import { linkedPath } from "../../../../schemas/prelude.ts";
import { type Addresses, mendRequests, readNow } from "../network.ts";
import { type Files, openFiles } from "./files.ts";

interface Place {
  baseUrl(): string;
  /** What an import is to name, for a specifier in the module at `from`. */
  link(specifier: string, from: string): string;
}

export function unpack(start: Start, { baseUrl, link }: Place): { files: Files; addresses: Addresses } {
  const files = openFiles(start, (url) => addresses.resolve(url), link);
  answerRequests(files);
  // Laid over those, so that they see only whole addresses.
  const addresses = mendRequests(start.options, carriedOrigin, baseUrl, linkedPath);
  startWorkers(start, addresses);
  // The export writes calls to these two in place of `import()` and `import.meta`.
  Object.defineProperties(globalThis, {
    cuebookImport: {
      value: async (from: string, specifier: unknown, options?: ImportCallOptions) =>
        options?.with?.type === "json"
          ? import(link(String(specifier), from), { with: { type: "json" } })
          : import(link(String(specifier), from)),
    },
    cuebookMeta: { value: (url: string) => ({ url, resolve: (specifier: string) => link(specifier, url) }) },
  });
  return { files, addresses };
}

function answerRequests({ blobOf, loadable }: Files): void {
  const nativeFetch = fetch;
  globalThis.fetch = async (input, init) => {
    const url = input instanceof Request ? input.url : String(input);
    if (!url.startsWith(`${carriedOrigin}/`)) return nativeFetch(input, init);
    init?.signal?.throwIfAborted();
    const blob = blobOf(url);
    const response = blob
      ? new Response(blob, { headers: { "Content-Type": blob.type, "Content-Length": String(blob.size) } })
      : new Response("The pack has no such file.", { status: 404 });
    return Object.defineProperty(response, "url", { value: url });
  };
  const { open } = XMLHttpRequest.prototype;
  XMLHttpRequest.prototype.open = function (method: string, url: unknown, ...rest: unknown[]) {
    Reflect.apply(open, this, [method, loadable(String(url)), ...rest]);
  };
}

/** An opaque origin's blob cannot be a module worker, so each starts as a classic one and imports its script. */
function startWorkers(start: Start, { resolve, isOwn }: Addresses): void {
  const Native = globalThis.Worker;
  if (!Native) return;
  globalThis.Worker = class Worker extends Native {
    constructor(given: string | URL, init?: WorkerOptions) {
      const script = isOwn(given)
        ? { url: resolve(given), code: undefined }
        : { code: readNow(String(given)) };
      const code = startScript("worker", { ...start, ...script, isModule: init?.type === "module" });
      const url = URL.createObjectURL(new Blob([code], { type: "text/javascript" }));
      super(url, { ...init, type: "classic" });
      URL.revokeObjectURL(url);
    }
  };
}

import type { linkedPath, PreludeOptions } from "../../../schemas/prelude.ts";

export interface Addresses {
  /** A URL made absolute, and moved into the pack if it was meant for the root of the pack's own site or is a library's. */
  resolve(url: unknown): string;
  /** The URL as it was given, unless it must move. */
  reroot(url: string): string;
  isOwn(url: unknown): boolean;
}

/**
 * Mends `fetch` and `XMLHttpRequest` in a page or a worker. It is also sent to workers as text, so it may
 * use nothing from outside its own body.
 */
export function mendRequests(
  { prefix, base, root, addresses }: PreludeOptions,
  origin: string,
  baseUrl: () => string,
  findLinked: typeof linkedPath,
): Addresses {
  const resolve = (url: unknown): string => {
    if (/^(?:data|blob):/.test(String(url)) || !URL.canParse(String(url), baseUrl())) return String(url);
    const { href } = new URL(String(url), baseUrl());
    const linked = addresses && findLinked(addresses, href);
    if (linked) return origin + prefix + linked;
    if (!href.startsWith(`${origin}/`)) return href;
    const path = href.slice(origin.length);
    if (path.startsWith(prefix) || /^\/media\/[0-9a-f]{64}/.test(path)) return href;
    return origin + root + path.slice(path.startsWith(base) ? base.length : 1);
  };
  const isOwn = (url: unknown): boolean => resolve(url).startsWith(`${origin}/`);
  const reroot = (url: string): string =>
    isOwn(url) && resolve(url) !== new URL(url, baseUrl()).href ? resolve(url) : url;

  const nativeFetch = fetch;
  // A wildcard CORS header refuses requests with credentials, and "same-origin" mode can never succeed.
  const anonymous = { credentials: "omit", mode: "cors", ...(addresses && { integrity: "" }) } as const;
  globalThis.fetch = async (input, init) => {
    const url = input instanceof Request ? input.url : input;
    if (!isOwn(url)) return nativeFetch(input, init);
    const moved =
      input instanceof Request && /^(?:GET|HEAD)$/.test(input.method)
        ? new Request(resolve(url), input)
        : input;
    return nativeFetch(moved instanceof Request ? moved : resolve(url), { ...init, ...anonymous });
  };
  const { open } = XMLHttpRequest.prototype;
  XMLHttpRequest.prototype.open = function (method: string, url: unknown, ...rest: unknown[]) {
    if (isOwn(url)) {
      this.withCredentials &&= false;
      Object.defineProperty(this, "withCredentials", { configurable: true, get: () => false, set() {} });
    } else Reflect.deleteProperty(this, "withCredentials");
    Reflect.apply(open, this, [method, resolve(url), ...rest]);
  };
  return { resolve, reroot, isOwn };
}

export function readNow(url: string): string {
  const request = new XMLHttpRequest();
  request.open("GET", url, false);
  request.send();
  return request.responseText;
}

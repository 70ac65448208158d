/** An opaque origin has no storage, and touching it throws. These stand in, and last as long as the page. */

function memoryStorage(): Storage {
  const items = new Map<string, string>();
  const methods = {
    getItem: (key: unknown) => items.get(String(key)) ?? null,
    setItem: (key: unknown, value: unknown) => void items.set(String(key), String(value)),
    removeItem: (key: unknown) => void items.delete(String(key)),
    clear: () => items.clear(),
    key: (index: number) => [...items.keys()][index] ?? null,
  };
  return new Proxy(Object.create(Storage.prototype), {
    get(target, key) {
      if (key === "length") return items.size;
      if (Object.hasOwn(methods, key)) return methods[key as keyof typeof methods];
      return items.get(key as string) ?? target[key];
    },
    set: (_, key, value) => Boolean(items.set(String(key), String(value))),
    has: (target, key) => items.has(key as string) || key in target,
    deleteProperty: (_, key) => items.delete(key as string) || true,
    ownKeys: () => [...items.keys()],
    getOwnPropertyDescriptor: (_, key) =>
      items.has(key as string)
        ? { value: items.get(key as string), writable: true, enumerable: true, configurable: true }
        : undefined,
  });
}

function memoryCookies(): PropertyDescriptor {
  const jar = new Map<string, { pair: string; until: number }>();
  return {
    configurable: true,
    get: () =>
      [...jar.values()]
        .filter(({ until }) => until > Date.now())
        .map(({ pair }) => pair)
        .join("; "),
    set(cookie: unknown) {
      const text = String(cookie);
      const pair = (text.split(";")[0] ?? "").trim().replace(/\s*=\s*/, "=");
      const maxAge = /;\s*max-age=(-?\d+)/i.exec(text)?.[1];
      const expires = Date.parse(/;\s*expires=([^;]*)/i.exec(text)?.[1] ?? "");
      const until = maxAge ? Date.now() + Number(maxAge) * 1000 : Number.isNaN(expires) ? Infinity : expires;
      jar.set(pair.slice(0, pair.indexOf("=") + 1), { pair, until });
    },
  };
}

export function supplyStorage(): void {
  const set = (name: string, value: unknown) =>
    Object.defineProperty(window, name, { value, configurable: true, writable: true });
  set("localStorage", memoryStorage());
  set("sessionStorage", memoryStorage());
  Object.defineProperty(Document.prototype, "cookie", memoryCookies());

  // These cannot work here. Hidden, they let a library's feature test choose its fallback.
  for (const name of ["caches", "cookieStore", "SharedWorker"]) Reflect.deleteProperty(window, name);
  for (const name of ["serviceWorker", "storage", "locks"]) Reflect.deleteProperty(Navigator.prototype, name);
}

/**
 * IndexedDB in memory is large, so it is loaded when one of its names is first read. This is also sent to workers
 * as text, so it uses nothing from outside its body.
 */
export function supplyIndexedDb(packUrl: string): void {
  const kinds =
    "Cursor CursorWithValue Database Factory Index KeyRange ObjectStore OpenDBRequest Request Transaction VersionChangeEvent";
  let loaded: Record<string, unknown> | undefined;
  for (const name of ["indexedDB", ...kinds.split(" ").map((kind) => `IDB${kind}`)]) {
    const set = (value: unknown): unknown =>
      Object.defineProperty(globalThis, name, { value, writable: true });
    const get = (): unknown => {
      if (!loaded) {
        const request = new XMLHttpRequest();
        loaded = {};
        try {
          request.open("GET", `${packUrl}~cuebook/indexeddb.js`, false);
          request.send();
          // In an export the script ends in a comment.
          loaded = Function(`${request.responseText}\n;return late`)();
        } catch {
          // An export leaves it out where no script names it.
        }
      }
      return loaded?.[name];
    };
    Object.defineProperty(globalThis, name, { configurable: true, get, set });
  }
}

/** A reader's state in one article: kept in this browser, shared by its tabs, and sent to their account if any. */
import type { Entries, ReaderState } from "../../../schemas/state.ts";
import { mergeEntries } from "../../stage/state/entries.ts";

export interface Memory {
  get(key: string): unknown;
  set(key: string, value: unknown): void;
  /** Everything that is set. */
  values(): Record<string, unknown>;
  reset(): void;
  /** Saves now what would be saved in a moment. */
  flush(): void;
  /** Whether the values are a link's, and not yet the reader's own. */
  isLinked(): boolean;
  /** Hears of changes that were not made through `set`: from another tab or device, or a reset. */
  listen(listener: (key: string, value: unknown) => void): () => void;
}

export interface MemoryOptions {
  /** The key in this browser's storage. Without it nothing outlasts the page. */
  name?: string;
  /** In place of this browser's storage. */
  storage?: Pick<Storage, "getItem" | "setItem">;
  /** Where an account's state is kept. */
  url?: string;
  /** Where the server's handlers are reached. */
  liveUrl?: string;
  /** From a link. They stand in for the reader's own, which are kept until the reader changes something. */
  linked?: Record<string, unknown>;
}

export function openMemory({ name, storage, url, linked }: MemoryOptions = {}): Memory {
  const listeners = new Set<(key: string, value: unknown) => void>();
  const read = (): ReaderState => {
    try {
      return {
        reader: null,
        entries: {},
        ...JSON.parse((name && (storage ?? localStorage).getItem(name)) || "{}"),
      };
    } catch {
      return { reader: null, entries: {} };
    }
  };
  let { reader, entries } = read();
  let signedIn = false;
  let timer: ReturnType<typeof setTimeout> | undefined;
  let unsaved = false;

  const values = (): Record<string, unknown> =>
    linked ?? Object.fromEntries(Object.entries(entries).map(([key, { value }]) => [key, value]));
  /** Makes a change, and tells the listeners of each value that it altered. */
  const announcing = (change: () => void): void => {
    const before = values();
    change();
    const after = values();
    for (const key of Object.keys({ ...before, ...after })) {
      if (JSON.stringify(before[key]) !== JSON.stringify(after[key]))
        for (const listener of listeners) listener(key, after[key]);
    }
  };
  const keep = (): void => {
    const stored = read();
    if (stored.reader === reader) adopt(stored.entries);
    try {
      if (name && Object.keys({ ...entries, ...stored.entries }).length > 0)
        (storage ?? localStorage).setItem(name, JSON.stringify({ reader, entries }));
    } catch {
      // With storage full or blocked, the state lasts for this page.
    }
  };
  const flush = (): void => {
    clearTimeout(timer);
    timer = undefined;
    if (!unsaved) return;
    keep();
    unsaved = false;
    const body = JSON.stringify({ entries });
    const init = {
      method: "PUT",
      headers: { "Content-Type": "application/json" },
      body,
      keepalive: body.length < 30_000,
    };
    // What fails to arrive is still here, and goes with the next change or visit.
    if (signedIn && url) fetch(url, init).catch(() => undefined);
  };
  const write = (changed: Record<string, unknown>): void => {
    // Later than any entry that is known, whatever this device's clock says.
    const at = Math.max(Date.now(), ...Object.values(entries).map((entry) => entry.at + 1));
    const emptied = linked && Object.fromEntries(Object.keys(entries).map((key) => [key, undefined]));
    entries = {
      ...entries,
      ...Object.fromEntries(
        Object.entries({ ...emptied, ...linked, ...changed }).map(([key, value]) => [key, { at, value }]),
      ),
    };
    linked = undefined;
    unsaved = true;
    timer ??= setTimeout(flush, 300);
  };
  const adopt = (theirs: Entries, replace = false): void =>
    announcing(() => {
      entries = mergeEntries(replace ? {} : entries, theirs);
    });
  const fetchAccount = async (from: string): Promise<void> => {
    const response = await fetch(from).catch(() => undefined);
    if (!response?.ok) return;
    const account: ReaderState = await response.json();
    // On a shared computer, what one account left is not shown to the next reader.
    const inherited = reader !== null && reader !== account.reader;
    [reader, signedIn] = [account.reader, account.reader !== null];
    adopt(account.entries, inherited);
    unsaved ||= signedIn && Object.entries(entries).some(([key, { at }]) => at !== account.entries[key]?.at);
    keep();
    flush();
  };

  addEventListener("storage", ({ key }) => key === name && adopt(read().entries));
  addEventListener("pagehide", flush);
  document.addEventListener("visibilitychange", () =>
    document.hidden ? flush() : signedIn && url && fetchAccount(url),
  );
  if (url) fetchAccount(url);

  return {
    values,
    flush,
    isLinked: () => linked !== undefined,
    get: (key) => (Object.hasOwn(values(), key) ? values()[key] : undefined),
    set: (key, value) => write({ [key]: value }),
    reset: () =>
      announcing(() => write(Object.fromEntries(Object.keys(values()).map((key) => [key, undefined])))),
    listen(listener) {
      listeners.add(listener);
      return () => listeners.delete(listener);
    },
  };
}

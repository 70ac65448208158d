import { LRUCache } from "lru-cache";

export interface Cache<Value> {
  /** The kept value, or else what `load` gives. Callers who ask at once share one load. */
  get(key: string, load: () => Promise<Value>): Promise<Value>;
  clear(): void;
  /** Like `clear`, but keeps the values that fail the test. */
  drop(isStale: (value: Value) => boolean): void;
}

/** A cache bounded in bytes. A load that was under way at `clear` is not kept, since it may be stale. */
export function createCache<Value>(maxBytes: number, sizeOf: (value: Value) => number): Cache<Value> {
  const kept = new LRUCache<string, { value: Value }>({
    maxSize: maxBytes,
    sizeCalculation: ({ value }, key) => 100 + key.length + sizeOf(value),
  });
  const loading = new Map<string, Promise<Value>>();
  return {
    async get(key, load) {
      const hit = kept.get(key);
      if (hit) return hit.value;
      const shared = loading.get(key);
      if (shared) return shared;
      const started = load();
      loading.set(key, started);
      try {
        const value = await started;
        if (loading.get(key) === started) kept.set(key, { value });
        return value;
      } finally {
        if (loading.get(key) === started) loading.delete(key);
      }
    },
    drop(isStale) {
      for (const [key, { value }] of [...kept]) if (isStale(value)) kept.delete(key);
      loading.clear();
    },
    clear() {
      kept.clear();
      loading.clear();
    },
  };
}

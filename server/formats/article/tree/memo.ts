import { LRUCache } from "lru-cache";

/** Work that an edit leaves as it was is not done again. Each thread keeps its own, bounded in characters. */
export function createMemo(): LRUCache<string, string> {
  return new LRUCache({
    maxSize: 16_000_000,
    sizeCalculation: (value, key) => 100 + value.length + key.length,
  });
}

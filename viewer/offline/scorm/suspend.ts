/** Fits a learner's state into `cmi.suspend_data`. */
import { compressToBase64, decompressFromBase64 } from "lz-string";

type Values = Record<string, unknown>;

export function unpack(data: string): Values {
  try {
    return { ...JSON.parse(decompressFromBase64(data) || "{}") };
  } catch {
    return {};
  }
}

/** What does not fit is left out whole. The values named `first` go in first, and then the smallest. */
export function pack(values: Values, first: string[], limit: number): { data: string; whole: boolean } {
  const sized = Object.entries(values)
    .filter(([, value]) => value !== undefined)
    .map((entry) => ({
      entry,
      size: JSON.stringify(entry).length,
      later: Number(!first.includes(entry[0])),
    }));
  // Compressing what has no hope of fitting would hold the page up.
  const hopeful = sized
    .filter(({ size }) => size < 10 * limit)
    .sort((a, b) => a.later - b.later || a.size - b.size);
  const write = (count: number): string =>
    compressToBase64(JSON.stringify(Object.fromEntries(hopeful.slice(0, count).map(({ entry }) => entry))));
  const all = write(hopeful.length);
  if (all.length <= limit) return { data: all, whole: hopeful.length === sized.length };
  let [fits, overflows] = [0, hopeful.length];
  while (overflows - fits > 1) {
    const middle = (fits + overflows) >> 1;
    if (write(middle).length <= limit) fits = middle;
    else overflows = middle;
  }
  return { data: write(fits), whole: false };
}

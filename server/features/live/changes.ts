import type { Change } from "../../../schemas/live.ts";
import { isRecord, isSame, member } from "../../../viewer/stage/state/expression.ts";

/** What turns one value into another. Text and lists that have grown send only their new part. */
export function changesBetween(before: unknown, after: unknown, path: string[] = []): Change[] {
  if (isSame(before, after)) return [];
  if (isRecord(before) && isRecord(after) && Object.keys(before).every((key) => Object.hasOwn(after, key))) {
    return Object.entries(after).flatMap(([key, value]) =>
      changesBetween(member(before, key), value, [...path, key]),
    );
  }
  if (typeof before === "string" && typeof after === "string" && before && after.startsWith(before))
    return [["append", path, after.slice(before.length)]];
  if (Array.isArray(before) && Array.isArray(after) && after.length >= before.length) {
    const altered = before.flatMap((item, index) =>
      changesBetween(item, after[index], [...path, String(index)]),
    );
    return after.length > before.length
      ? [...altered, ["append", path, after.slice(before.length)]]
      : altered;
  }
  return [["set", path, after]];
}

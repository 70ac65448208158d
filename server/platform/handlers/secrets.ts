/** Keys that start with `_`, at any depth, stay on the server. */
import { isRecord, member } from "../../../viewer/stage/state/expression.ts";

const isSecret = (key: string): boolean => key.startsWith("_");

export function withoutSecrets(value: unknown): unknown {
  return JSON.parse(JSON.stringify(value, (key, inner) => (isSecret(key) ? undefined : inner)) ?? "null");
}

/** A browser's value, with the secrets that the old one had put back where they were. */
export function keepSecrets(given: unknown, old: unknown): unknown {
  if (Array.isArray(given)) return given.map((item, index) => keepSecrets(item, member(old, index)));
  if (!isRecord(given)) return given;
  const kept = Object.entries(isRecord(old) ? old : {}).filter(([key]) => isSecret(key));
  return Object.fromEntries([
    ...Object.entries(given).map(([key, item]) => [key, keepSecrets(item, member(old, key))]),
    ...kept,
  ]);
}

/** Every secret with its place, to tell whether a change has added, moved or dropped one. */
export function listSecrets(value: unknown, path = ""): string[] {
  if (typeof value !== "object" || value === null) return [];
  return Object.entries(value)
    .flatMap(([key, item]) =>
      isSecret(key) ? [`${path}/${key}=${JSON.stringify(item)}`] : listSecrets(item, `${path}/${key}`),
    )
    .sort();
}

import { type Settings, settingsSchema } from "../../schemas/settings.ts";

/** A reason not to start that the operator can mend; it is shown without a stack. */
export class StartError extends Error {}

export const megabyte = 1024 * 1024;

/** An empty variable counts as unset. Values are left out of messages, since some are secrets. */
export function readSettings(environment: Record<string, string | undefined>): Settings {
  const given = Object.entries(environment).filter(([, value]) => value?.trim());
  const result = settingsSchema.safeParse(Object.fromEntries(given));
  if (result.success) return result.data;
  throw new StartError(
    result.error.issues.map(({ path, message }) => `${String(path[0])}: ${message}`).join("\n"),
  );
}

/** The address used in links and statement IDs. */
export function publicUrl({ CUEBOOK_URL, HOST, PORT }: Settings): string {
  if (CUEBOOK_URL) return CUEBOOK_URL;
  if (HOST === "0.0.0.0" || HOST === "::") return `http://localhost:${PORT}`;
  return `http://${HOST.includes(":") ? `[${HOST}]` : HOST}:${PORT}`;
}

/** What goes before `/packs/` and `/media/` in a page; empty when they are on the page's own origin. */
export function packBase(settings: Settings): string {
  return settings.CUEBOOK_PACK_URL ?? settings.CUEBOOK_URL ?? "";
}

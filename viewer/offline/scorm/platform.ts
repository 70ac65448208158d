/** The learning platform's API, whichever version of SCORM it speaks. */
import type { ScormVersion } from "../contents.ts";

type Api = Record<string, (...values: string[]) => unknown>;

export interface Platform {
  version: ScormVersion;
  get(element: string): string;
  /** In order, less those that are undefined. */
  set(values: Record<string, string | number | undefined>): void;
  /** Whether it was saved. */
  commit(): boolean;
  finish(): void;
}

/** Up the parents, and then up those of the opener. A window of another origin is passed over. */
function findApi(name: string): Api | undefined {
  const waiting: Window[] = [window];
  for (const holder of waiting) {
    try {
      const api = Reflect.get(holder, name);
      if (api) return api;
    } catch {}
    const next = holder.parent === holder ? holder.opener : holder.parent;
    if (next && !waiting.includes(next)) waiting.push(next);
  }
  return undefined;
}

export function connect(version: ScormVersion): Platform | undefined {
  const old = version === "1.2";
  const api = findApi(old ? "API" : "API_1484_11");
  const call = (name: string, ...values: string[]): string =>
    String(api?.[old ? `LMS${name}` : name]?.(...values) ?? "");
  if (call("Initialize", "") !== "true") return undefined;
  let open = true;
  return {
    version,
    get: (element) => call("GetValue", element),
    set(values) {
      for (const [element, value] of Object.entries(values))
        if (open && value !== undefined && call("SetValue", element, String(value)) !== "true")
          console.warn(
            `Cuebook: the learning platform refused ${element}, with error ${call("GetLastError")}.`,
          );
    },
    commit: () => !open || call("Commit", "") === "true",
    finish() {
      if (open) call(old ? "Finish" : "Terminate", "");
      open = false;
    },
  };
}

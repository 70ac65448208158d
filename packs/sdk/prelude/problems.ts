import { addedFolder, carriedModules } from "../../../schemas/prelude.ts";
import { watchForBlank } from "./blank.ts";
import { tellHost } from "./host.ts";
import type { Addresses } from "./network.ts";

const mostProblems = 50;

/** A script that travels in its page is known to some browsers by its `sourceURL`, and to others by its `data:` URL. */
function fileOf(url: string): string {
  if (/^(?:https?:|\/)/.test(url)) return new URL(url, location.href).href;
  return decodeURIComponent(/^data:[^,]*;file=([^;]*);/.exec(url)?.[1] ?? "");
}

/** Puts a pack's errors and blocked requests into words, for the workbench and the editor's preview. */
export function reportProblems({ isOwn, resolve }: Addresses, packUrl: string): void {
  const said = new Set<string>();
  const say = (text: string, fatal?: boolean, origin?: string): void => {
    const message = text
      .replaceAll(packUrl, "")
      .replaceAll(carriedModules, "")
      .replaceAll(`${addedFolder}npm/`, "")
      .slice(0, 1000);
    if (said.has(message) || said.size >= mostProblems) return;
    said.add(message);
    tellHost({ type: "cuebook:problem", message, origin });
    if (fatal) watchForBlank(message);
  };
  const missing = (url: string, fatal?: boolean): void =>
    say(`Could not load ${url}. Check that the ZIP has this file.`, fatal);

  addEventListener(
    "error",
    (event) => {
      if (event instanceof ErrorEvent) {
        const file = fileOf(event.filename);
        return say(file ? `${event.message} (${file}, line ${event.lineno})` : event.message, true);
      }
      const element = (event as Event).target as Element;
      const url = element.getAttribute?.("src") ?? element.getAttribute?.("href");
      if (url && !url.startsWith("#") && isOwn(url)) missing(resolve(url), element.localName === "script");
    },
    true,
  );
  addEventListener("unhandledrejection", ({ reason }) => say(`Uncaught (in promise) ${reason}`, true));
  addEventListener(
    "securitypolicyviolation",
    ({ blockedURI: url, effectiveDirective }) => {
      if (effectiveDirective === "form-action")
        say(
          "A form tried to submit, which a pack cannot do. Handle its submit event, and call preventDefault().",
        );
      else if (/^http/.test(url) && isOwn(url) && /^(?:script|worker|connect)/.test(effectiveDirective))
        say(
          `${new URL(url).pathname} is outside the pack, and was blocked. Use a path relative to the page.`,
        );
      // A root path in fresh markup is blocked once, before the prelude moves it into the pack.
      else if (/^(?:https?|wss?):/.test(url) && !isOwn(url)) {
        say(
          `A request to ${url} was blocked, because packs have no network. Put the file in the ZIP, or ask for its origin under "permissions" in the manifest.`,
          effectiveDirective.startsWith("script"),
          new URL(url).origin,
        );
      }
    },
    true,
  );
  new PerformanceObserver((list) => {
    for (const entry of list.getEntries() as PerformanceResourceTiming[])
      if (entry.responseStatus === 404 && isOwn(entry.name)) missing(entry.name);
  }).observe({ type: "resource", buffered: true });
}

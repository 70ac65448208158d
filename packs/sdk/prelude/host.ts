import type { ToHost, ToPack } from "../../../schemas/messages.ts";

// Taken now, because a classic script's `var parent` replaces the global.
const host = parent;

export const isFramed = host !== window;

export function tellHost(message: ToHost): void {
  if (isFramed) host.postMessage(message, "*");
}

/** The pack's own listeners never see these, nor anything posted by another frame of the page. */
export function hearHost(handlers: Partial<Record<ToPack["type"], (message: never) => void>>): void {
  addEventListener("message", (event) => {
    const source = event.source as Window | null;
    const handler =
      source === host && Object.hasOwn(handlers, event.data?.type)
        ? handlers[event.data.type as ToPack["type"]]
        : undefined;
    // A page of the pack inside this one has a prelude too, which takes this page for the host.
    const inner =
      source && source !== window && source.parent === window && /^cuebook:/.test(event.data?.type);
    if (inner && /link|problem/.test(event.data.type)) tellHost(event.data);
    if (handler || inner || (isFramed && source && !isFamily(source))) event.stopImmediatePropagation();
    handler?.(event.data as never);
  });
}

/** The host, this window, or a window that this one opened or holds. */
function isFamily(source: Window): boolean {
  if (source === host || source.opener === window) return true;
  for (let one = source; one; one = one.parent) {
    if (one === window) return true;
    if (one === one.parent) break;
  }
  return false;
}

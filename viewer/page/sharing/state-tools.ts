/** The reader's two ways to handle their state: reset it, or copy a link that reproduces it. */

import type { Memory } from "../memory/memory.ts";
import { copyText } from "./links.ts";

/** In the fragment, state reaches no server. It is taken out again, so that a reload keeps later changes. */
export function takeLinkedState(): Record<string, unknown> | undefined {
  const encoded = /^#state=(.*)/.exec(location.hash)?.[1];
  if (!encoded) return undefined;
  history.replaceState(null, "", location.pathname + location.search);
  try {
    const bytes = Uint8Array.from(atob(encoded.replaceAll("-", "+").replaceAll("_", "/")), (byte) =>
      byte.charCodeAt(0),
    );
    return { ...JSON.parse(new TextDecoder().decode(bytes)) };
  } catch {
    // A link that was cut short opens the article as it is.
    return undefined;
  }
}

function linkTo(values: Record<string, unknown>): string {
  const bytes = [...new TextEncoder().encode(JSON.stringify(values))].map((byte) =>
    String.fromCharCode(byte),
  );
  const encoded = btoa(bytes.join("")).replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
  return `${location.href.replace(/[?#].*/, "")}#state=${encoded}`;
}

export function enableStateTools(memory: Memory): void {
  const tools = document.querySelector<HTMLElement>(".cb-state-tools");
  const [reset, share] = tools?.querySelectorAll("button") ?? [];
  if (!tools || !reset || !share) return;
  // On a page with no state of its own, they appear once a pack has saved some.
  const reveal = (): void => {
    tools.hidden &&= Object.values(memory.values()).every((value) => value === undefined);
  };
  reveal();
  for (const type of ["cuebook:message", "cuebook:marked"]) addEventListener(type, reveal);
  addEventListener("hashchange", () => location.hash.startsWith("#state=") && location.reload());
  reset.onclick = () => {
    memory.reset();
    dispatchEvent(new Event("cuebook:reset"));
  };
  share.onclick = () => {
    // State that the server keeps is added by whoever holds it.
    const values = { ...memory.values() };
    dispatchEvent(new CustomEvent("cuebook:share", { detail: values }));
    copyText(share, linkTo(values));
  };
}

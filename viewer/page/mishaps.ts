/** Tells the site that a pack has failed, or was refused an origin. It says nothing of the reader. */
const told = new Set<string>();

export function reportMishap(
  visual: HTMLElement,
  { failed, message, origin }: Record<string, unknown>,
): void {
  const { pack, frame } = JSON.parse(visual.dataset.visual ?? "{}");
  const body = JSON.stringify(failed ? { failure: message } : { origin });
  if (!frame || told.has(pack + body) || told.size >= 20) return;
  told.add(pack + body);
  fetch(`/api/packs/${pack}/versions/${frame.version}/mishaps`, {
    method: "POST",
    body,
    headers: { "Content-Type": "application/json" },
    credentials: "omit",
    referrerPolicy: "origin",
  }).catch(() => undefined);
}

/** Inside a `<For>`, an ID means the widget of the same item first. */
export function idsFor(target: string, from: Element): string[] {
  const parts = from.closest<HTMLElement>("[data-suffix]")?.dataset.suffix?.split("-") ?? [""];
  return parts.map((_, cut) => target + parts.slice(0, parts.length - cut).join("-"));
}

/** `crypto.randomUUID` is missing over plain HTTP. */
export const uuid = (): string =>
  "xxxxxxxx-xxxx-4xxx-8xxx-xxxxxxxxxxxx".replace(/x/g, () =>
    ((crypto.getRandomValues(new Uint8Array(1))[0] ?? 0) % 16).toString(16),
  );

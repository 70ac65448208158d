/** Inside a `<For>`, an ID means the widget of the same item first. */
export function idsFor(target: string, from: Element): string[] {
  const parts = from.closest<HTMLElement>("[data-suffix]")?.dataset.suffix?.split("-") ?? [""];
  return parts.map((_, cut) => target + parts.slice(0, parts.length - cut).join("-"));
}

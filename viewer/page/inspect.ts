/** What would go wrong for a reader, as far as only the running page can tell. */
import type { Stage } from "../stage/stage.ts";
import { type Landmark, landmarkOf } from "./landmarks.ts";

export interface Fault {
  message: string;
  landmark?: Landmark;
}

const patienceMilliseconds = 12_000;

async function deadEnd(href: string, slug: string): Promise<string | undefined> {
  if (!href) return "A link has no address. Put one between its round brackets.";
  const scheme = /^www\./i.test(href) ? "https://" : /^[\w.+-]+@/.test(href) && "mailto:";
  if (scheme) return `The link to ${href} leads nowhere. Put ${scheme} before it.`;
  const base = `${location.origin}/articles/${slug}`;
  const url = URL.canParse(href, base) ? new URL(href, base) : undefined;
  if (url?.origin !== location.origin) return undefined;
  let page = document;
  if (url.origin + url.pathname !== base) {
    const response = await fetch(url, { method: url.hash ? "GET" : "HEAD" }).catch(() => undefined);
    if (response?.status === 404)
      return `The link to ${href} leads nowhere. Correct it, or publish that page first.`;
    if (!url.hash || !response?.ok || !response.headers.get("Content-Type")?.includes("html"))
      return undefined;
    page = new DOMParser().parseFromString(await response.text(), "text/html");
  }
  const names = [...page.querySelectorAll("[id], a[name]")].map(
    (one) => new URL(`#${one.id || one.getAttribute("name")}`, base).hash,
  );
  return /^(?:#top)?$|:~:|=/.test(url.hash) || names.includes(url.hash)
    ? undefined
    : `The link to ${href} names a place that the page does not have.`;
}

/** `errors` holds the last thing that each running pack complained of. */
export async function inspect(
  stage: Stage,
  slug: string,
  errors: WeakMap<Element, string>,
): Promise<Fault[]> {
  const faults: Fault[] = [];
  const add = (element: Element, message?: string | false): void =>
    void (message && faults.push({ message, landmark: landmarkOf(element) }));
  const visuals = [...stage.visuals.values()];
  for (const visual of visuals) visual.start();

  for (const image of document.querySelectorAll<HTMLImageElement>(
    ".cb-prose img:not(.cb-still *, .cb-visual *)",
  ))
    add(
      image,
      /^(?:|(?:img|image|dsc\w?|pxl|photo|picture|screen ?shot|pasted|untitled)[\d\s._-]*(?:at [\d .]+\w*)?|[\d\s._-]+)$/i.test(
        image.alt.trim(),
      ) && "A picture has no alt text. Say what it shows, for readers who cannot see it.",
    );
  for (const link of [
    ...document.querySelectorAll(".cb-prose a[href]:not(.cb-copy, .cb-anchor, .cb-contents *, [download])"),
  ].slice(0, 300))
    add(
      link,
      link.hasChildNodes()
        ? await deadEnd(link.getAttribute("href") ?? "", slug)
        : "A link has no words, so readers cannot see it.",
    );

  const until = Date.now() + patienceMilliseconds;
  while (Date.now() < until && visuals.some(({ element }) => element.dataset.state === "waiting"))
    await new Promise((resolve) => setTimeout(resolve, 100));
  for (const { element, config } of visuals) {
    const reason = errors.get(element) ?? (element.dataset.state !== "ready" && "It did not start.");
    add(element, reason && `The pack ${config.pack} has a problem: ${reason}`);
  }
  return faults;
}

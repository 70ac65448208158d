/** The preview's half of tying it to the source. */

/** The `nth` widget, picture, step or run of words that has this `text`. */
export interface Landmark {
  kind: "widget" | "picture" | "step" | "words";
  text: string;
  nth: number;
}

/** Markup and typography leave letters, digits and single spaces alone. */
export function longestRun(text: string): string | undefined {
  return text
    .match(/[\p{L}\p{N}][\p{L}\p{M}\p{N} ]*[\p{L}\p{M}\p{N}]/gu)
    ?.reduce((best, run) => (run.length > best.length ? run : best));
}

const repeated = ".cb-still, .cb-contents, .katex-html, template";
const sourceOf = (image: Element): string => image.getAttribute("src") ?? "";

function candidates({ kind, text }: Omit<Landmark, "nth">): Element[] {
  const all = (selector: string): Element[] =>
    [...document.querySelectorAll(`article ${selector}`)].filter((one) => !one.closest(repeated));
  if (kind === "widget") return all(`#${CSS.escape(text)}`);
  if (kind === "step") return all(".cb-step");
  if (kind === "picture") return all("img").filter((one) => sourceOf(one) === text);
  const found: Element[] = [];
  const walker = document.createTreeWalker(
    document.querySelector("article") ?? document,
    NodeFilter.SHOW_TEXT,
  );
  for (let node = walker.nextNode(); node; node = walker.nextNode()) {
    const parent = node.nodeValue?.includes(text) && node.parentElement;
    if (parent && !parent.closest(repeated))
      found.push(...Array<Element>((node.nodeValue ?? "").split(text).length - 1).fill(parent));
  }
  return found;
}

export function reveal(landmark: Landmark): void {
  const found = candidates(landmark);
  const element = found[landmark.nth] ?? found.at(-1);
  const shown = element?.closest(".katex") ?? element;
  // A pinned figure is everywhere in its story, so the place to go to is one of its own steps.
  const scene = shown?.closest(".cb-pinned")?.nextElementSibling;
  const step =
    shown?.closest(".cb-step") ??
    (scene?.querySelector("[data-current]") ? undefined : scene?.querySelector(".cb-step"));
  if (step) {
    const line = innerHeight * Number(getComputedStyle(step).getPropertyValue("--cue-line"));
    const { top, height } = step.getBoundingClientRect();
    const card = step.querySelector(".cb-card")?.getBoundingClientRect().top ?? top;
    if (top >= line || top + height <= line || card < 0 || card > innerHeight - 60)
      scrollBy({ top: Math.max(top + 2, card) - line, behavior: "instant" });
    return;
  }
  const { top = 0, bottom = 0, height = 0 } = shown?.getBoundingClientRect() ?? {};
  if (height > 0 && (bottom < 40 || top > innerHeight - Math.min(height, 160)))
    scrollBy({ top: top - innerHeight / 4, behavior: "instant" });
}

export function landmarkOf(target: Element): Landmark | undefined {
  const [widget, image] = [
    target.closest("[id^=ww_]"),
    target.closest("img") ?? target.closest(".cb-picture")?.querySelector("img"),
  ];
  const words = longestRun(
    (target.closest(".katex")?.querySelector("annotation") ?? target).textContent?.slice(0, 2000) ?? "",
  );
  const step = target.closest(".cb-step");
  const [kind, text, element] = widget
    ? (["widget", widget.id, widget] as const)
    : image
      ? (["picture", sourceOf(image), image] as const)
      : step
        ? (["step", "", step] as const)
        : (["words", words, target] as const);
  if (text === undefined || (kind === "words" && target.matches(":has(p, h1, h2)"))) return undefined;
  const nth = candidates({ kind, text }).findIndex((one) => element.contains(one));
  return { kind, text, nth: Math.max(0, nth) };
}

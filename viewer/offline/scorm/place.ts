/** A bookmark that holds at any width: which block of the article is at the top of the window, and how far into it. */

const blocksOf = (article: Element): Element[] => [...(article.querySelector(".cb-prose")?.children ?? [])];

export function placeIn(article: Element): string {
  const boxes = blocksOf(article).map((block) => block.getBoundingClientRect());
  const index = boxes.findIndex(({ bottom, height }) => bottom > 0 && height > 0);
  const box = boxes[index];
  return box && scrollY > 0 ? `${index}:${(-box.top / box.height).toFixed(3)}` : "top";
}

export function returnTo(article: Element, place: string): void {
  const [index = -1, share = 0] = place.split(":").map(Number);
  const box = place.includes(":") ? blocksOf(article)[index]?.getBoundingClientRect() : undefined;
  if (box) scrollTo({ top: scrollY + box.top + share * box.height, behavior: "instant" });
}

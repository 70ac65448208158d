/** A sketch is often a fixed 640 px wide, and a phone would show half of it. The host can scale the frame instead. */
import { tellHost } from "./host.ts";

/** A page that fits itself to its window may take this long to do so. */
const refitMilliseconds = 1000;

/** A page's usual margins, with which a picture as wide as the frame does not fit. */
const margins = 16;

function hangsOut(picture: Element): boolean {
  const { left, right } = picture.getBoundingClientRect();
  return left + scrollX < -1 || right + scrollX > innerWidth + 1;
}

/** A long strip, or a very large picture, is meant to be scrolled. */
function isTooWide(picture: Element): boolean {
  const { width, height } = picture.getBoundingClientRect();
  return hangsOut(picture) && width > innerWidth - margins && width < Math.min(innerWidth * 4, height * 3);
}

/** Asks for the width that the page needs, for as long as it shows a picture that is wider than the frame. */
export function askForWidth(): void {
  let timer: ReturnType<typeof setTimeout> | undefined;
  let measuredAt = innerWidth;
  let asked: { picture: Element; width: number } | undefined;
  const page = (): Element => document.scrollingElement ?? document.documentElement;
  const takeBack = (): void => {
    asked = undefined;
    tellHost({ type: "cuebook:width", width: 0 });
  };
  const sizes = new ResizeObserver(() => {
    if (asked?.picture.getBoundingClientRect().width === 0) takeBack();
    clearTimeout(timer);
    if (!asked) timer = setTimeout(measure, innerWidth === measuredAt ? 50 : refitMilliseconds);
  });

  function measure(): void {
    measuredAt = innerWidth;
    const { scrollWidth, clientWidth } = page();
    const picture =
      scrollWidth > innerWidth && [...document.querySelectorAll("canvas, svg, img, video")].find(isTooWide);
    if (!picture) return;
    // What is centred hangs out on both sides, and only one of them scrolls.
    const { left, right } = picture.getBoundingClientRect();
    const lost = Math.max(0, Math.min(-left - scrollX, right + scrollX - innerWidth));
    asked = { picture, width: scrollWidth + lost + innerWidth - clientWidth };
    sizes.observe(picture);
    // The extra pixel is for rounding.
    tellHost({ type: "cuebook:width", width: asked.width + 1 });
  }

  addEventListener("load", () => sizes.observe(document.body ?? document.documentElement));
  // A page that grows with the frame, as at `width: 200%`, gains nothing, and asks no more.
  addEventListener("resize", () => {
    if (!asked || innerWidth < asked.width) return;
    if (!hangsOut(asked.picture) && page().scrollWidth <= innerWidth + margins) return;
    sizes.disconnect();
    takeBack();
  });
}

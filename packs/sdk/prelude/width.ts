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

/** Asks once for the width that the page needs, if it holds a picture that is wider than the frame. */
export function askForWidth(): void {
  let timer: ReturnType<typeof setTimeout> | undefined;
  let measuredAt = innerWidth;
  const sizes = new ResizeObserver(() => {
    clearTimeout(timer);
    timer = setTimeout(measure, innerWidth === measuredAt ? 50 : refitMilliseconds);
  });

  function measure(): void {
    measuredAt = innerWidth;
    const { scrollWidth, clientWidth } = document.scrollingElement ?? document.documentElement;
    const picture =
      scrollWidth > innerWidth && [...document.querySelectorAll("canvas, svg, img, video")].find(isTooWide);
    if (!picture) return;
    sizes.disconnect();
    // What is centred hangs out on both sides, and only one of them scrolls.
    const { left, right } = picture.getBoundingClientRect();
    const lost = Math.max(0, Math.min(-left - scrollX, right + scrollX - innerWidth));
    const width = scrollWidth + lost + innerWidth - clientWidth;
    // The extra pixel is for rounding.
    tellHost({ type: "cuebook:width", width: width + 1 });
    // One that grows with the frame, as at `width: 200%`, gains nothing.
    addEventListener("resize", () => {
      if (innerWidth >= width && hangsOut(picture)) tellHost({ type: "cuebook:width", width: 0 });
    });
  }
  addEventListener("load", () => sizes.observe(document.body ?? document.documentElement));
}

/** What Chromium would leave out of a pack's page on paper. */

let settled = false;

/** These cost time, so only the PDF's browser asks for them. */
export function keepForPrint(): void {
  if (!matchMedia("print").matches) return;
  // Once settled, the frame leaves the viewport for its place on paper. A page that heard of it would fade out or clear itself.
  addEventListener("resize", (event) => settled && event.stopImmediatePropagation(), true);
  window.IntersectionObserver = class extends IntersectionObserver {
    constructor(hear: IntersectionObserverCallback, options?: IntersectionObserverInit) {
      super((...news) => settled || hear.apply(this, news), options);
    }
  };
  // A WebGL canvas prints blank unless it keeps its drawing.
  const native = HTMLCanvasElement.prototype.getContext;
  Reflect.set(
    HTMLCanvasElement.prototype,
    "getContext",
    function (this: HTMLCanvasElement, kind: string, options?: object) {
      return native.call(
        this,
        kind,
        kind.includes("webgl") ? { ...options, preserveDrawingBuffer: true } : options,
      );
    },
  );
}

export function readyForPaper(): void {
  settled = true;
  const root = document.documentElement;
  const styles = [root, document.body ?? root].map((element) => getComputedStyle(element));
  // Paper cannot scroll sideways.
  const scrolls = !styles.some(({ overflowX }) => /hidden|clip/.test(overflowX));
  const { scrollWidth, clientWidth } = document.scrollingElement ?? root;
  const scale = scrolls && scrollWidth > clientWidth + 2 ? Math.max(0.3, clientWidth / scrollWidth) : 1;
  if (scale < 1) root.style.cssText += `;scale:${scale};transform-origin:0 0;overflow:hidden`;
  // The background of a frame's whole page is never printed, so an element stands in for it.
  const painted = styles.find(
    ({ backgroundImage, backgroundColor }) => backgroundImage + backgroundColor !== "nonergba(0, 0, 0, 0)",
  );
  if (painted)
    root.appendChild(document.createElement("cb-backdrop")).style.cssText =
      `position:fixed;top:0;left:0;width:${100 / scale}vw;height:${100 / scale}vh;z-index:-2147483647;background:${painted.background}`;
  // A frame in a process of its own prints none unless it asks.
  root.style.setProperty("print-color-adjust", "exact");
  // A plain canvas's colour is left to the screen's compositor. Any shadow has it painted with the page.
  for (const canvas of document.querySelectorAll("canvas"))
    if (getComputedStyle(canvas).boxShadow === "none") canvas.style.boxShadow = "0 0 #0000";
}

/** What Chromium would leave out of a pack's page on paper. */

/** A WebGL canvas prints blank unless it keeps its drawing. That costs time, so only the PDF's browser asks for it. */
export function keepGlForPrint(): void {
  if (!matchMedia("print").matches) return;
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

export function printBackgrounds(): void {
  // A frame in a process of its own prints none unless it asks.
  document.documentElement.style.setProperty("print-color-adjust", "exact");
  // A plain canvas's colour is left to the screen's compositor. Any shadow has it painted with the page.
  for (const canvas of document.querySelectorAll("canvas"))
    if (getComputedStyle(canvas).boxShadow === "none") canvas.style.boxShadow = "0 0 #0000";
}

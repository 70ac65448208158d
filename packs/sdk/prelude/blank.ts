/** Tells the host of a page that has thrown and shows nothing, and again if it draws after all. */
import { tellHost } from "./host.ts";

/** Their pixels cannot be read back, so the first call that draws on one is noted. */
let drewInGl = false;

export function watchGl(): void {
  for (const { prototype } of [window.WebGLRenderingContext, window.WebGL2RenderingContext].filter(Boolean)) {
    for (const name of Object.keys(prototype).filter((key) => /^draw(?:Arrays|Elements)/.test(key))) {
      const native = Reflect.get(prototype, name);
      Reflect.set(prototype, name, function (this: unknown, ...given: unknown[]) {
        drewInGl = Reflect.set(prototype, name, native);
        return native.apply(this, given);
      });
    }
  }
}

function hasPixels(canvas: HTMLCanvasElement): boolean {
  const pen = new OffscreenCanvas(64, 64).getContext("2d");
  try {
    pen?.drawImage(canvas, 0, 0, 64, 64);
    return drewInGl || Boolean(pen?.getImageData(0, 0, 64, 64).data.some(Boolean));
  } catch {
    return true;
  }
}

function isDrawn(element: Element): boolean {
  const { width, height } = element.getBoundingClientRect();
  if (!width || !height || element.checkVisibility?.({ visibilityProperty: true }) === false) return false;
  if (element instanceof HTMLCanvasElement) return hasPixels(element);
  const { backgroundColor, backgroundImage } = getComputedStyle(element);
  // A coloured box that holds only a canvas is no more than that canvas.
  const isShape =
    element !== document.body &&
    !element.firstElementChild &&
    (backgroundImage !== "none" || backgroundColor !== "rgba(0, 0, 0, 0)");
  const hasText =
    element.id !== "p5_loading" &&
    [...element.childNodes].some((node) => node instanceof Text && node.data.trim());
  return (
    isShape ||
    hasText ||
    element.matches("img, video, iframe, input, select, textarea, button, svg *") ||
    [...(element.shadowRoot?.querySelectorAll("*") ?? [])].some(isDrawn)
  );
}

let watching = false;

export function watchForBlank(message: string): void {
  if (watching) return;
  watching = true;
  let told = false;
  const look = (): void => {
    const blank = ![...document.querySelectorAll("body, body *")].some(isDrawn);
    if (blank !== told) tellHost({ type: "cuebook:blank", message: blank ? message : "" });
    told = blank;
    if (blank) setTimeout(look, 300);
  };
  look();
}

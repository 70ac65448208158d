/** Does for elements that scripts make what the server does for those in the page's text. */

import { addedCors } from "../../../schemas/prelude.ts";
import type { Addresses } from "./network.ts";
import { inlineSprite } from "./sprites.ts";

const corsLoaders = ["img", "image", "link", "script", "video", "audio"];
const loaders = new Set([...corsLoaders, "source", "track", "iframe", "use", "input", "feImage"]);
const loaderSelector = [...loaders].join();
const urlAttributes = new Set(["src", "href", "xlink:href", "poster", "srcset"]);

/** Returns a function that mends the markup which is later put under a root. */
export function mendElements({ resolve, reroot, isOwn }: Addresses): (root: Node) => void {
  const { setAttribute, setAttributeNS } = Element.prototype;

  const chooseCors = (element: Element, url: string): void => {
    const asker = element.matches("source, track")
      ? (element.closest("audio, video") ?? element.closest("picture")?.querySelector("img"))
      : element;
    if (!asker || !corsLoaders.includes(asker.localName)) return;
    const mode = asker.getAttribute("crossorigin");
    if (isOwn(url)) {
      if (mode === null || mode === "use-credentials") setAttribute.call(asker, "crossorigin", addedCors);
      // A granted origin may send no CORS header.
    } else if (mode === addedCors) asker.removeAttribute("crossorigin");
  };
  const prepare = (element: Element, name: string, value: unknown): string => {
    const url = String(value);
    if (/^(?:$|#|data:|blob:(?!.*#\/packs\/))/.test(url)) return url;
    if (element.localName === "use") return isOwn(url) ? inlineSprite(resolve(url)) : url;
    if (name !== "poster") chooseCors(element, url);
    return name === "srcset" ? url.replace(/(?<=(?:^|,)\s*)(?:data:\S+|[^\s,]+)/g, reroot) : reroot(url);
  };

  const properties = [
    [HTMLImageElement, "src", "srcset"],
    [HTMLSourceElement, "src", "srcset"],
    [HTMLScriptElement, "src"],
    [HTMLMediaElement, "src"],
    [HTMLVideoElement, "poster"],
    [HTMLTrackElement, "src"],
    [HTMLIFrameElement, "src"],
    [HTMLInputElement, "src"],
    [HTMLLinkElement, "href"],
  ] as const;
  for (const [{ prototype }, ...names] of properties) {
    for (const name of names) {
      const native = Object.getOwnPropertyDescriptor(prototype, name);
      Object.defineProperty(prototype, name, {
        ...native,
        set(value) {
          native?.set?.call(this, prepare(this, name, value));
        },
      });
    }
  }
  // Charts call these thousands of times a frame, so the name is looked at before the element.
  const isUrl = (element: Element, name: string): boolean =>
    urlAttributes.has(name) && loaders.has(element.localName);
  Element.prototype.setAttribute = function (name, value) {
    setAttribute.call(this, name, isUrl(this, name) ? prepare(this, name, value) : value);
  };
  Element.prototype.setAttributeNS = function (namespace, name, value) {
    setAttributeNS.call(this, namespace, name, isUrl(this, name) ? prepare(this, name, value) : value);
  };
  window.Audio = new Proxy(Audio, {
    construct: (Native, [src], target) =>
      Object.assign(Reflect.construct(Native, [], target), src === undefined ? {} : { src }),
  });

  // Markup from `innerHTML` passes no setter. It is mended once it is in the page.
  const mend = (element: Element): void => {
    for (const name of urlAttributes) {
      const attribute = element.getAttributeNode(name);
      const url = attribute && prepare(element, name, attribute.value);
      if (!url || url === attribute.value) continue;
      attribute.value = url;
      if (element.localName === "source") element.closest<HTMLMediaElement>("audio, video")?.load();
    }
  };
  const observer = new MutationObserver((records) => {
    for (const { addedNodes } of records) {
      for (let index = 0; index < addedNodes.length; index++) {
        const node = addedNodes[index] as Element;
        if (loaders.has(node.localName)) mend(node);
        if (node.firstElementChild) node.querySelectorAll(loaderSelector).forEach(mend);
      }
    }
  });
  return (root) => observer.observe(root, { subtree: true, childList: true });
}

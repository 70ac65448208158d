/** One sandboxed frame, from its creation to `ready` or failure. It knows nothing of cues. */
import type { ToHost, ToPack } from "../../schemas/messages.ts";
import type { VisualConfig } from "./config.ts";
import { createMeter, readMessage } from "./guard.ts";

export interface FrameEvents {
  /** A page has started in the frame: the first, or another after a reload. */
  started(): void;
  /** Whether the page has something to show in the snapshot's place. */
  loaded(shows: boolean): void;
  ready(): void;
  /** `forGood` is false when the frame may yet turn out to be only slow. */
  failed(reason: string, forGood: boolean): void;
  message(message: ToHost): void;
}

export interface Frame {
  element: HTMLIFrameElement;
  post(message: ToPack): void;
  remove(): void;
}

export type Open = (element: HTMLIFrameElement, src: string) => void;

const readyMilliseconds = 3000;
/** `load` and the prelude's hello travel by different roads, so either may be first. */
const helloMilliseconds = 1500;

export function createFrame(
  box: Element,
  config: NonNullable<VisualConfig["frame"]>,
  open: Open,
  on: FrameEvents,
): Frame {
  const element = document.createElement("iframe");
  element.title = config.title;
  // Whatever the config says, a pack never gets our origin, the top page or a way out of the sandbox.
  const tokens = config.sandbox
    .split(" ")
    .filter((token) => !/same-origin|top-navigation|escape/i.test(token));
  element.setAttribute("sandbox", tokens.join(" "));
  if (config.allow) element.allow = config.allow;
  element.referrerPolicy = "no-referrer";

  const listening = new AbortController();
  const meter = createMeter();
  let timer: ReturnType<typeof setTimeout> | undefined;
  /** For the page now in the frame. `crash` is its first error, while it has drawn nothing. */
  let page = { greeted: false, loaded: false, ready: false, crash: "" };

  const becomeReady = (): void => {
    clearTimeout(timer);
    page.ready = true;
    on.loaded(true);
    on.ready();
  };
  const advance = (): void => {
    if (!page.loaded || page.ready) return;
    clearTimeout(timer);
    if (page.greeted) {
      on.loaded(!page.crash);
      timer = setTimeout(
        () => (page.crash ? on.failed(page.crash, false) : becomeReady()),
        readyMilliseconds,
      );
    } else timer = setTimeout(on.failed, helloMilliseconds, "The pack's page did not load.", false);
  };
  const turnPage = (): void => {
    clearTimeout(timer);
    page = { greeted: false, loaded: false, ready: false, crash: "" };
  };

  element.addEventListener(
    "load",
    () => {
      if (page.loaded) turnPage();
      page.loaded = true;
      advance();
    },
    listening,
  );
  addEventListener(
    "message",
    (event) => {
      if (!event.source || event.source !== element.contentWindow) return;
      const verdict = meter(performance.now());
      if (verdict === "flood") return on.failed("The pack sent too many messages, and was stopped.", true);
      const message = verdict === "pass" ? readMessage(event.data) : undefined;
      if (!message) return;
      on.message(message);
      if (message.type === "ready") becomeReady();
      if (message.type === "cuebook:blank") {
        page.crash = message.message;
        advance();
      }
      if (message.type !== "cuebook:hello") return;
      if (page.greeted) turnPage();
      page.greeted = true;
      on.started();
      advance();
    },
    listening,
  );

  open(element, config.src);
  box.append(element);
  return {
    element,
    // An opaque origin has no name to address.
    post: (message) => element.contentWindow?.postMessage(message, "*"),
    remove() {
      clearTimeout(timer);
      listening.abort();
      element.remove();
    },
  };
}

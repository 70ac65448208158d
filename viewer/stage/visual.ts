/** Keeps one pack told of everything that it should know, in the order that the protocol promises. */
import type { ToHost, ToPack } from "../../schemas/messages.ts";
import type { CueConfig, VisualConfig } from "./config.ts";
import { type Cue, cueMessages, type Decision, decide, type Position } from "./cues.ts";
import { createFrame, type Frame, type Open } from "./frame.ts";
import { offerLink } from "./link.ts";
import { measurePosition, type PlacedCue } from "./measure.ts";
import { propsToSend } from "./props.ts";
import { createResizer } from "./resize.ts";
import { surroundings } from "./surroundings.ts";
import { createWidthFitter } from "./width.ts";

export interface VisualOptions {
  editing?: boolean;
  /** The print view, where cues do not follow the reader. */
  printing?: boolean;
  open?: Open;
  /** In place of the page's theme. */
  theme?: () => "light" | "dark";
  /** What a pack that has just started should be told before its cues, such as its saved state. */
  recall?(visual: StagedVisual): ToPack[];
}

/** The detail of a `cuebook:message` event, which passes up from the visual's element. */
export type Traffic = { direction: "in"; message: ToHost } | { direction: "out"; message: ToPack };

export interface StagedVisual {
  element: HTMLElement;
  config: VisualConfig;
  cues: PlacedCue[];
  inView: boolean;
  /** The properties that follow the article's state, in place of the config's. */
  bound?: unknown;
  /** Whether the pack can take messages. */
  isReady(): boolean;
  /** A pack's own snapshot prints, unless the author says otherwise or works the pack's controls. */
  printsFrame(): boolean;
  /** Starts the pack afresh, if it has started. */
  restart(): void;
  /** Creates the frame, if there is none yet. */
  start(): void;
  /** Sends whatever has changed but the reader's position. */
  inform(): void;
  /** Sends the cues for the reader's position. */
  follow(): void;
  click(cue: CueConfig): void;
  /** Sends a message now, or once the pack is ready. */
  send(message: ToPack): void;
  fail(reason: string): void;
  remove(): void;
}

export function stageVisual(
  element: HTMLElement,
  config: VisualConfig,
  { editing = false, printing, open, theme, recall }: VisualOptions,
): StagedVisual {
  const box = element.querySelector<HTMLElement>(".cb-frame") ?? element;
  let frame: Frame | undefined;
  let ready = false;
  let position: Position = new Map();
  let spent = new Set<Cue>();
  const waiting: (() => void)[] = [];
  /** The last message of each type that states a fact, so that only changes are sent. */
  const told = new Map<string, string>();
  let sizesItself = false;
  let filled: Decision["filled"] = {};

  const announce = (name: string, detail: unknown): void =>
    void element.dispatchEvent(new CustomEvent(`cuebook:${name}`, { detail, bubbles: true, composed: true }));
  const post = (given: ToPack): void => {
    const { markers = {}, frame: { version } = {} } = visual.config;
    const marker = given.type === "state" ? given.marker : undefined;
    if (marker && !Object.hasOwn(markers, marker)) return;
    const message: ToPack = marker ? { type: "state", state: markers[marker], version, marker } : given;

    frame?.post(message);
    announce("message", { direction: "out", message } satisfies Traffic);
  };
  const tell = (message: ToPack): void => {
    const text = JSON.stringify(message);
    if (told.get(message.type) === text) return;
    told.set(message.type, text);
    post(message);
  };
  const whenReady = (act: () => void): void => {
    visual.start();
    if (ready) act();
    else if (waiting.length < 100) waiting.push(act);
  };
  const tellFacts = (): void => {
    for (const fact of surroundings(editing, theme)) tell(fact);
    tell({ type: "props", props: propsToSend(visual.config, visual.bound) });
    if (visual.config.markers) tell({ type: "markers", markers: visual.config.markers });
  };
  const moveTo = (next: Position): void => {
    const decision = decide(position, next, spent, visual.config.catchUp, filled);
    [position, spent, filled] = [next, decision.spent, decision.filled];
    decision.messages.forEach(post);
  };
  const resizer = createResizer(
    (height) => {
      box.style.setProperty("--height", `calc(${height}px * var(--narrowed, 1))`);
      box.dataset.sized = "";
    },
    () =>
      announce("error", {
        message:
          "The pack asks for another height each time that it is resized, so its height was fixed. Measure the content, not the window.",
      }),
  );

  const fitWidth = createWidthFitter(box);

  const greet = (): void => {
    ready = true;
    element.dataset.state = "ready";
    told.clear();
    [position, filled] = [new Map(), {}];
    tellFacts();
    recall?.(visual).forEach(post);
    if (!printing) visual.follow();
    else if (visual.printsFrame()) {
      moveTo(new Map(visual.cues.filter(({ cue }) => cue.when !== "click").map(({ cue }) => [cue, 1])));
    }
    for (const act of waiting.splice(0)) act();
    if (printing) post({ type: "print" });
    visual.inform();
    announce("ready", { pack: visual.config.pack, version: visual.config.frame?.version });
  };
  const receive = (message: ToHost): void => {
    if (message.type === "resize") sizesItself = true;
    if (
      message.type === "resize" ||
      (message.type === "cuebook:height" && visual.config.auto && !sizesItself)
    )
      resizer.request(message.height);
    // On paper the page scales itself, since it has no pointer to keep true.
    if (message.type === "cuebook:width" && !printing) fitWidth(message.width);
    if (message.type === "event") announce("event", { name: message.name, data: message.data });
    if (message.type === "cuebook:link") offerLink(box, message.url);
    if (message.type === "cuebook:problem")
      announce("error", { message: message.message, origin: message.origin });
    announce("message", { direction: "in", message } satisfies Traffic);
  };
  const fail = (message: string, forGood = true): void => {
    ready = false;
    if (forGood) visual.remove();
    element.dataset.state = "failed";
    delete element.dataset.loaded;
    announce("error", { message, failed: true });
  };

  const visual: StagedVisual = {
    element,
    config,
    cues: [],
    inView: false,
    isReady: () => ready,
    printsFrame() {
      const { print, taken } = visual.config;
      return (
        print === "live" ||
        !element.querySelector(".cb-snapshot") ||
        (!print && (taken || visual.cues.some(({ cue }) => (cue.click || cue.fill) && cue.when !== "click")))
      );
    },
    restart() {
      if (!frame) return;
      visual.remove();
      frame = undefined;
      visual.start();
    },
    start() {
      if (frame || !visual.config.frame) return;
      frame = createFrame(
        box,
        visual.config.frame,
        open ?? ((iframe, src) => Object.assign(iframe, { src })),
        {
          started() {
            [ready, spent, sizesItself] = [false, new Set(), false];
            element.dataset.state = "waiting";
            told.clear();
            fitWidth(0);
            if (visual.config.auto) tell({ type: "cuebook:measure" });
          },
          loaded: (shows) => element.toggleAttribute("data-loaded", shows),
          ready: greet,
          failed: fail,
          message: receive,
        },
      );
    },
    inform() {
      if (!ready) return;
      tellFacts();
      tell({ type: "visibility", visible: Boolean(printing) || (visual.inView && !document.hidden) });
      if (visual.config.auto) tell({ type: "cuebook:measure" });
    },
    follow() {
      if (ready && !printing && visual.cues.length + position.size > 0)
        moveTo(measurePosition(element, visual.cues));
    },
    click: (cue) =>
      whenReady(() => {
        if (spent.has(cue)) return;
        if (cue.once) spent.add(cue);
        cueMessages(cue).forEach(post);
      }),
    send: (message) => whenReady(() => post(message)),
    fail,
    remove() {
      ready = false;
      resizer.stop();
      fitWidth(0);
      frame?.remove();
      delete element.dataset.loaded;
    },
  };
  return visual;
}

"use client";

/**
 * `cuebook/react`. The components write the custom elements and the script that defines them, so they work
 * mounted, hydrated, or as static HTML that React never touches again.
 */
import {
  type CSSProperties,
  createContext,
  createElement,
  type ReactNode,
  useContext,
  useEffect,
  useRef,
} from "react";

export interface VisualProps {
  /** The pack's name. */
  id: string;
  /** Exact, or a range. Without it, the highest stable version. */
  version?: string;
  /** The Cuebook that has the pack. Without it, that of the nearest `<Cuebook>`, else the page's own origin. */
  host?: string;
  /** The element's ID, by which cues can tell two visuals of one pack apart. */
  widget?: string;
  height?: number | "auto";
  props?: Record<string, unknown>;
  catchUp?: "all" | "latest";
  caption?: string;
  /** A caption with formatting. */
  children?: ReactNode;
  className?: string;
  style?: CSSProperties;
  onReady?(detail: { pack: string; version: string }): void;
  onEvent?(detail: { name: string; data?: unknown }): void;
  onError?(detail: { message: string; failed?: boolean }): void;
}

export interface CueProps {
  /** A visual's `widget`; or a pack's name, for the nearest such visual above, else the first below. */
  target: string;
  name?: string;
  /** A CSS selector. Clicks the first element of the pack that matches it. */
  click?: string;
  /** Values for the pack's inputs, by CSS selector. */
  fill?: Record<string, string | number | boolean>;
  when?: "visible" | "click" | "scroll";
  params?: Record<string, unknown>;
  /** The trigger line, as a fraction of the window's height. */
  offset?: number;
  /** A cue to send when the reader goes back above this one. */
  leave?: string;
  once?: boolean;
  children?: ReactNode;
}

const HostContext = createContext("");

/** Says which Cuebook the visuals inside it come from. */
export function Cuebook({ host, children }: { host: string; children?: ReactNode }): ReactNode {
  return createElement(HostContext.Provider, { value: host }, children);
}

/** Always the same object, so that React leaves alone what the element puts inside itself. */
const ownContent = { __html: "" };

export function Visual(given: VisualProps): ReactNode {
  const { id, version, widget, height, props, catchUp, caption, children, className, style } = given;
  const { onReady, onEvent, onError } = given;
  const inherited = useContext(HostContext);
  const host = (given.host ?? inherited).replace(/\/$/, "");
  const ref = useRef<HTMLElement>(null);
  useEffect(() => {
    const listening = new AbortController();
    for (const [name, hear] of Object.entries({ ready: onReady, event: onEvent, error: onError }))
      ref.current?.addEventListener(`cuebook:${name}`, (event) => hear?.((event as CustomEvent).detail), {
        signal: listening.signal,
      });
    return () => listening.abort();
  }, [onReady, onEvent, onError]);

  return createElement(
    "figure",
    { className, style: { marginInline: 0, ...style } },
    createElement("script", { type: "module", async: true, src: `${host}/embed.js` }),
    createElement("cuebook-visual", {
      ref,
      id: widget,
      pack: id,
      version,
      host: host || undefined,
      height,
      props: props && JSON.stringify(props),
      "catch-up": catchUp,
      suppressHydrationWarning: true,
      dangerouslySetInnerHTML: ownContent,
    }),
    caption || children
      ? createElement("figcaption", null, caption, caption && children ? " " : "", children)
      : null,
  );
}

export function Cue({
  target,
  name,
  click,
  fill,
  when,
  params,
  offset,
  leave,
  once,
  children,
}: CueProps): ReactNode {
  const attributes = {
    target,
    name,
    when,
    offset,
    leave,
    once: once ? "" : undefined,
    click,
    fill: fill && JSON.stringify(fill),
    params: params && JSON.stringify(params),
  };
  return createElement("cuebook-cue", { ...attributes, suppressHydrationWarning: true }, children);
}

/** Notices what the reader does. The server names the actor and the object itself. */

import type { Traffic } from "../../stage/visual.ts";
import type { Marking } from "../questions/bind.ts";
import { createReporter } from "./reporter.ts";

const widgets = '[id^="ww_"]';

export function recordStatements(slug: string): void {
  const { report, flush } = createReporter(slug);
  const said = new Set<string>();
  /** Widgets that were handed their saved state. What they say is an echo until the reader uses them. */
  const restored = new Set<Element>();
  let clicking: Event | undefined;
  let [furthest, reported, ticks] = [0, 0, 0];

  const tell = (widget: Element, verb: string, result?: object): void => {
    const version = JSON.parse(widget.getAttribute("data-visual") ?? "{}").frame?.version;
    report({ widget: widget.id, version, verb, result });
  };
  const once = (widget: Element, verb: string): void => {
    if (!said.has(widget.id + verb)) tell(widget, verb);
    said.add(widget.id + verb);
  };
  const use = (element: Element | null): void => {
    const widget = element?.closest?.(widgets);
    if (!widget || element?.closest("figcaption")) return;
    restored.delete(widget);
    once(widget, "interacted");
  };
  // A frame keeps its clicks and keys to itself. All that shows out here is that it has the focus.
  const noticeFocus = (): void => {
    if (document.activeElement?.tagName === "IFRAME") use(document.activeElement);
  };
  const measure = (): void => {
    const box = document.querySelector("article")?.getBoundingClientRect();
    if (box && !document.hidden)
      furthest = Math.max(
        furthest,
        Math.min(100, Math.floor(((innerHeight + 100 - box.top) / box.height) * 10) * 10),
      );
  };
  const reportDepth = (): void => {
    if (furthest <= reported) return;
    reported = furthest;
    const extensions = { "https://w3id.org/xapi/cmi5/result/extensions/progress": furthest };
    report(
      furthest < 100
        ? { verb: "progressed", result: { extensions } }
        : { verb: "completed", result: { completion: true, duration: `PT${ticks}S` } },
    );
  };

  // Seen means that it came into the middle of the screen, or was on it whole.
  const sights = [{ rootMargin: "-30% 0px" }, { threshold: 0.9 }].map(
    (options) =>
      new IntersectionObserver((entries) => {
        for (const { target, isIntersecting, intersectionRatio } of entries)
          if (isIntersecting && intersectionRatio >= (options.threshold ?? 0)) once(target, "experienced");
      }, options),
  );
  // Called again and again, since a list can add widgets.
  const watch = (): void => {
    for (const widget of document.querySelectorAll(widgets))
      for (const sight of sights) sight.observe(widget);
  };

  for (const type of ["click", "input"])
    addEventListener(
      type,
      (event) => {
        if (!event.isTrusted) return;
        const target = event.target as Element;
        if (target.closest?.("button.cb-cue")) clicking = event;
        use(target);
      },
      true,
    );
  addEventListener("blur", () => setTimeout(noticeFocus));
  addEventListener("cuebook:message", (event) => {
    const widget = (event.target as Element).closest(widgets);
    const { direction, message } = (event as CustomEvent<Traffic>).detail;
    if (!widget) return;
    // A cue that is sent while its button's click is still being dispatched.
    if (message.type === "cue" && clicking?.eventPhase) use(widget);
    if (direction === "out" && message.type === "state" && !message.marker) restored.add(widget);
    if (message.type !== "statement") return;
    noticeFocus();
    if (!restored.has(widget)) tell(widget, message.verb, message.result);
  });

  // A graded answer is recorded as it is marked.
  addEventListener("cuebook:marked", (event) => {
    const { asked, standing, fresh } = (event as CustomEvent<Marking>).detail;
    if (!fresh || !standing || asked.graded) return;
    report({ widget: (event.target as Element).id, verb: "answered", answer: standing.answer });
    flush();
  });

  const leave = (): void => {
    measure();
    reportDepth();
    flush(true);
  };
  addEventListener("scroll", measure, { passive: true });
  addEventListener("pagehide", leave);
  addEventListener("visibilitychange", () => document.hidden && leave());
  setInterval(() => {
    if (!document.hidden) ticks++;
    noticeFocus();
    watch();
    measure();
    if (ticks % 5 === 0) reportDepth();
    flush();
  }, 1000);
  report({ verb: "experienced" });
  watch();
}

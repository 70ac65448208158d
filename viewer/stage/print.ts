/** The print view: every pack is loaded and asked for its picture, and none can make it wait for long. */
import type { Stage } from "./stage.ts";
import type { StagedVisual, Traffic } from "./visual.ts";

/** How long after `print` a pack has to answer with a snapshot. */
const answerMilliseconds = 1000;
/** How long the view waits with no news from any pack before it gives up on those that remain. */
const patienceMilliseconds = 8000;
const longestMilliseconds = 40_000;

/** `finish` runs once every picture has arrived or failed, and before the page says that it is ready. */
export async function settleForPrint(stage: Stage, finish: () => Promise<void>): Promise<void> {
  const pending = new Set(
    [...stage.visuals.values()].filter(
      ({ config, element }) => config.frame && element.checkVisibility?.() !== false,
    ),
  );
  const started = Date.now();
  await new Promise<void>((resolve) => {
    let timer: ReturnType<typeof setTimeout> | undefined;
    const wait = (): void => {
      clearTimeout(timer);
      if (pending.size === 0) resolve();
      else
        timer = setTimeout(
          () => {
            for (const visual of pending)
              visual.fail("The pack did not answer in time, so its snapshot is printed.");
          },
          Math.min(patienceMilliseconds, started + longestMilliseconds - Date.now()),
        );
    };
    for (const visual of pending) settle(visual, () => pending.delete(visual) && wait());
    wait();
  });
  const pictures = [...document.images].map((image) =>
    Object.assign(image, { loading: "eager" })
      .decode()
      .catch(() => undefined),
  );
  await Promise.race([
    Promise.all([...pictures, document.fonts.ready]),
    new Promise((resolve) => setTimeout(resolve, patienceMilliseconds)),
  ]);
  await finish().catch(reportError);
  document.documentElement.setAttribute("data-print-ready", "");
}

function settle(visual: StagedVisual, done: () => void): void {
  const { element, config } = visual;
  const box = element.querySelector<HTMLElement>(".cb-frame") ?? element;
  const file = box.querySelector<HTMLImageElement>(".cb-snapshot");
  const show = (what: "frame" | "snapshot"): void => element.setAttribute("data-shows", what);
  const finish = (): void => {
    const frame = box.querySelector("iframe");
    const height = frame?.offsetHeight ?? 0;
    delete element.dataset.settling;
    // One that is taller than a page has room for keeps its height, and is scaled down.
    if (frame && element.dataset.shows === "frame" && height > box.clientHeight + 1)
      frame.style.cssText = `height:${height}px;scale:${box.clientHeight / height};transform-origin:50% 0`;
    done();
  };
  show(visual.printsFrame() ? "frame" : "snapshot");

  // A frame outside the viewport gets no animation frames, so each waits inside it, unseen.
  box.style.setProperty("--settling-width", `${box.clientWidth}px`);
  box.style.setProperty("--settling-height", `${box.clientHeight || 400}px`);
  element.dataset.settling = "";

  let timer: ReturnType<typeof setTimeout> | undefined;
  element.addEventListener("cuebook:ready", () => {
    clearTimeout(timer);
    timer = setTimeout(() => visual.send({ type: "cuebook:settle" }), answerMilliseconds);
  });
  element.addEventListener("cuebook:error", (event) => {
    if (!(event as CustomEvent).detail.failed) return;
    clearTimeout(timer);
    show("snapshot");
    finish();
  });
  element.addEventListener("cuebook:message", async (event) => {
    const { message } = (event as CustomEvent<Traffic>).detail;
    if (message.type === "cuebook:settled") finish();
    if (message.type !== "snapshot" || config.print === "live") return;
    const image = Object.assign(new Image(), {
      className: "cb-snapshot",
      alt: file?.alt ?? config.frame?.title,
      src: message.dataUrl,
    });
    // An answer that is not a picture leaves things as they were.
    if (
      !(await image.decode().then(
        () => true,
        () => false,
      ))
    )
      return;
    box.querySelector(".cb-snapshot, .cb-placeholder")?.remove();
    box.prepend(image);
    show("snapshot");
    finish();
  });
  visual.start();
}

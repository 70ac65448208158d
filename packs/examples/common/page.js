// Talks to the page, with plain `postMessage`.

/** What the page last said of itself. */
export const page = {
  mode: /** @type {"light" | "dark"} */ ("light"),
  reducedMotion: false,
  visible: true,
};

export const say = (/** @type {object} */ message) => parent.postMessage(message, "*");

/**
 * Says that the pack is ready. Each message then goes to `hear`, once `page` is up to date.
 *
 * @param {Record<typeof page.mode, {page: string}>} palettes They give the frame its background.
 * @param {(message: any) => void} hear
 */
export function connect(palettes, hear) {
  addEventListener("message", ({ source, data }) => {
    if (source !== parent || !data?.type) return;
    if (data.type === "env") page.reducedMotion = data.reducedMotion;
    if (data.type === "visibility") page.visible = data.visible;
    if (data.type === "theme") {
      page.mode = data.mode;
      document.documentElement.style.colorScheme = page.mode;
      document.documentElement.style.background = palettes[page.mode].page;
    }
    hear(data);
  });
  say({ type: "ready" });
}

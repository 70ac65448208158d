import { zipFiles } from "../../server/formats/zip/write.ts";

export const picture =
  '<svg xmlns="http://www.w3.org/2000/svg" width="400" height="200"><rect width="400" height="200" fill="teal"/></svg>';

/** A page that keeps every message in `window.got`, with no SDK. `script` runs after that is set up. */
export function recorder(script = 'parent.postMessage({ type: "ready" }, "*")') {
  return `<!doctype html><meta charset="utf-8"><body><script>
    window.got = [];
    addEventListener("message", (event) => got.push(event.data));
    ${script}
  </script>`;
}

export function zipOf(files) {
  return zipFiles(
    Object.entries(files).flatMap(([path, content]) =>
      content === undefined ? [] : [[path, Buffer.from(content)]],
    ),
  );
}

/** A valid pack that records its messages, but for what `manifest` and `files` change. */
export function packZip(manifest, files = {}) {
  return zipOf({
    "manifest.json": JSON.stringify({
      version: "1.0.0",
      entry: "index.html",
      snapshot: "snapshot.svg",
      ...manifest,
    }),
    "index.html": recorder(),
    "snapshot.svg": picture,
    ...files,
  });
}

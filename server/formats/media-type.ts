import mime from "mime";

const overrides: Record<string, string> = {
  cjs: "text/javascript",
  data: "application/octet-stream",
  frag: "text/plain",
  glsl: "text/plain",
  vert: "text/plain",
  wgsl: "text/plain",
};

interface MediaType {
  type: string;
  /** Set when the stored bytes are a compressed form that the browser should undo. */
  encoding?: "gzip" | "br";
}

export function mediaTypeOf(path: string): MediaType {
  // Unity's loader asks for `game.wasm.br` and expects the server to label it. Any other `.gz`, such as
  // `table.csv.gz`, is inflated by the page's own code and must arrive as it is.
  const built = /^(.+\.(?:wasm|js|data|symbols\.json|mem))\.(gz|br)$/i.exec(path);
  const name = built?.[1] ?? path;
  const extension = /\.([a-z0-9]+)$/i.exec(name)?.[1]?.toLowerCase() ?? "";
  const type =
    (Object.hasOwn(overrides, extension) ? overrides[extension] : mime.getType(extension)) ??
    "application/octet-stream";
  return built ? { type, encoding: built[2]?.toLowerCase() === "gz" ? "gzip" : "br" } : { type };
}

export function isPage(path: string): boolean {
  return /\.html?$/i.test(path);
}

export function isStylesheet(path: string): boolean {
  return /\.css$/i.test(path);
}

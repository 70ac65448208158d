/** An npm registry on loopback, after its documented API: a package's document, and its tarballs. */
import { createHash } from "node:crypto";
import { gzipSync } from "node:zlib";
import { Header } from "tar";
import { listen } from "./stand-in.ts";

function tarballOf(files) {
  const blocks = Object.entries(files).flatMap(([path, content]) => {
    const [bytes, head] = [Buffer.from(content), Buffer.alloc(512)];
    new Header({
      path: `package/${path}`,
      size: bytes.length,
      type: "File",
      mode: 0o644,
      mtime: new Date(0),
    }).encode(head);
    return [head, bytes, Buffer.alloc(-bytes.length & 511)];
  });
  return gzipSync(Buffer.concat([...blocks, Buffer.alloc(1024)]));
}

/** Set `fault` to a status, or to "corrupt", to have it fail. */
export async function startRegistry() {
  const [packages, tarballs] = [new Map(), new Map()];
  const registry = { requests: [], fault: undefined };
  const server = await listen(({ url }) => {
    const path = decodeURIComponent(new URL(url).pathname.slice(1));
    registry.requests.push(path);
    if (typeof registry.fault === "number") return new Response("Unavailable", { status: registry.fault });
    if (tarballs.has(path))
      return new Response(registry.fault ? tarballOf({ "package.json": "{}" }) : tarballs.get(path));
    return packages.has(path)
      ? Response.json(packages.get(path))
      : Response.json({ error: "Not found" }, { status: 404 });
  });
  return Object.assign(registry, server, {
    publish(name, version, files, fields = {}) {
      const json = { name, version, license: "MIT", ...fields };
      const tarball = tarballOf({ "package.json": JSON.stringify(json), ...files });
      const path = `${name}/-/${name.split("/").at(-1)}-${version}.tgz`;
      const dist = {
        tarball: `${server.url}/${path}`,
        integrity: `sha512-${createHash("sha512").update(tarball).digest("base64")}`,
        ...fields.dist,
      };
      tarballs.set(path, tarball);
      packages.set(name, {
        name,
        "dist-tags": { latest: version },
        versions: { ...packages.get(name)?.versions, [version]: { ...json, dist } },
      });
    },
  });
}

import { posix } from "node:path";

/** Finds the stored path that a request or a reference means. */
export type FindPath = (wanted: string) => string | undefined;

/** As forgiving as the disks that packs are made on: accents in either form, any letter case. */
export function createFinder(paths: Iterable<string>): FindPath {
  const exact = new Set(paths);
  const folded = new Map([...exact].map((path) => [path.toLowerCase(), path]));
  return (wanted) => {
    const normal = posix.normalize(`/${wanted.normalize("NFC").replaceAll("\\", "/")}`).slice(1);
    const path = normal === "" || normal.endsWith("/") ? `${normal}index.html` : normal;
    return exact.has(path) ? path : folded.get(path.toLowerCase());
  };
}

export function folderOf(path: string): string {
  return path.slice(0, path.lastIndexOf("/") + 1);
}

export function encodePath(path: string): string {
  return path.split("/").map(encodeURIComponent).join("/");
}

/** A stray `%` is taken as typed, as web servers take it. */
export function decodePath(path: string): string {
  return path.replace(/(?:%[0-9a-f]{2})+/gi, (run) => Buffer.from(run.replaceAll("%", ""), "hex").toString());
}

export function isOutsideUrl(url: string): boolean {
  return /^(?:(?:https?|wss?):)?\/\//i.test(url);
}

export function isRootUrl(url: string): boolean {
  return /^\/(?!\/)/.test(url);
}

export function isOwnUrl(url: string): boolean {
  return url !== "" && !/^(?:[a-z][a-z0-9+.-]*:|\/\/|[#?])/i.test(url);
}

export function pathOfUrl(url: string): string {
  return decodePath(url.replace(/[?#].*$/s, ""));
}

/** Says that URLs under `base` on the site a pack was built for are its files under `folder`. */
export interface Mount {
  base: string;
  folder: string;
}

/** Explains a root URL such as `/assets/a.js`, or `/my-repo/assets/a.js` from a build for a sub-folder. */
export function findMount(url: string, entry: string, find: FindPath): Mount | undefined {
  const path = url.replace(/[?#].*$/s, "");
  for (let cut = 1; cut > 0 && cut < Math.min(path.length, 200); cut = path.indexOf("/", cut) + 1) {
    const folder = [folderOf(entry), ""].find((one) => find(one + decodePath(path.slice(cut))));
    if (folder !== undefined) return { base: path.slice(0, cut), folder };
  }
  return undefined;
}

/** What the server tells the prelude about the page that it is added to. The first three are URL paths. */
export interface PreludeOptions {
  /** Where this version's files are served. */
  prefix: string;
  /** The root that the pack was built for, usually `/`. */
  base: string;
  /** Where that root is now. */
  root: string;
  /** Where outside addresses are found in the version, if it has libraries. */
  addresses?: Record<string, string>;
}

/** In every version, the folder of all that Cuebook adds to the uploaded files. */
export const addedFolder = "~cuebook/";

/**
 * The path in the version that answers an outside URL. A key is an address without its scheme; one that ends in a
 * slash stands for all below it. This is also sent to workers as text, so it uses nothing from outside its body.
 */
export function linkedPath(addresses: Record<string, string>, url: string): string | undefined {
  if (!/^(?:https?:)?\/\//i.test(url) || !URL.canParse(url, "https://pack")) return undefined;
  const { host, pathname, search, hash } = new URL(url, "https://pack");
  const address = host + pathname;
  const whole = addresses[address + search] ?? addresses[address];
  if (whole) return whole + hash;
  for (let cut = address.lastIndexOf("/"); cut > 0; cut = address.lastIndexOf("/", cut - 1)) {
    const folder = addresses[address.slice(0, cut + 1)];
    if (folder?.endsWith("/")) return folder + address.slice(cut + 1) + hash;
  }
  return undefined;
}

/** A `crossorigin` value that the pack did not ask for. Browsers read any unknown value as `anonymous`. */
export const addedCors = "cuebook";

/** On a script that travels inside its page, the attribute that holds its address. */
export const inlinedFrom = "data-cuebook-file";

/** Modules that travel in their page name one another by this and a path. */
export const carriedModules = "@cuebook-pack/";

/** Parts of the prelude that are files in that folder, since most packs never use them. */
export const lateScripts = ["drive.js", "indexeddb.js"] as const;

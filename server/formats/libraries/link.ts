/** A pack's needs → the packages that meet them → the addresses and built files of its version. It stores nothing. */

import { posix } from "node:path";
import * as jsonc from "jsonc-parser";
import semver from "semver";
import type { Diagnostic } from "../../../schemas/diagnostic.ts";
import type { Linking } from "../../../schemas/libraries.ts";
import { quote } from "../../base/diagnostics.ts";
import type { Hashed } from "../../base/hash.ts";
import { sha256 } from "../../base/hash.ts";
import { isStylesheet } from "../media-type.ts";
import { cssReferences } from "../pack/references.ts";
import { applyEdits } from "../pack/serving/edits.ts";
import { folderOf } from "../paths.ts";
import { decodeText } from "../text.ts";
import type { Entry } from "./bundle.ts";
import type { Meaning, PackageAddress } from "./cdn.ts";
import { packagesOf, readAddress, readSpec, toAddress } from "./cdn.ts";
import { writeFontFaces } from "./fonts.ts";
import { findNeeded } from "./needed.ts";
import type { Package } from "./package.ts";
import { builtFolder, kitPath, libraryFolder, locate, textOf } from "./package.ts";
import type { Folder } from "./resolve.ts";
import { findExport } from "./resolve.ts";
import type { Needs } from "./scan.ts";
import { readTexts } from "./scan.ts";
import type { Shelf } from "./shelf.ts";
import { candidates, exactVersion, Missing, rangeFor } from "./shelf.ts";
import type { compileTailwind } from "./tailwind.ts";

interface LinkInput {
  needs: Needs;
  entry: string;
  files: Map<string, Hashed>;
  /** The operator's CUEBOOK_CDNJS. */
  cdnjs: string;
  shelf: Shelf;
  /** The source of `@/components/ui`. */
  kit: Uint8Array;
  tailwind: typeof compileTailwind;
  signal: AbortSignal;
}

export interface Linked {
  linking: Linking;
  packages: Package[];
  made: Hashed[];
  /** Of the pack's own sources. */
  errors: Diagnostic[];
}

/** What chat assistants mean by these names. */
const assistantsNames: Record<string, string> = {
  plotly: "plotly.js-dist-min",
  tensorflow: "@tensorflow/tfjs",
};

export async function linkPack(input: LinkInput): Promise<Linked> {
  const { needs, shelf } = input;
  const linking: Linking = { libraries: [], addresses: {}, files: [], needed: [], problems: {} };
  const made = new Map<string, Uint8Array>();
  const [used, served, named] = [new Set<Package>(), new Set<Package>(), [] as string[]];
  const meanings = new Map(
    Object.keys(needs.addresses).map((address) => [address, readAddress(address, input.cdnjs)]),
  );
  const wanted = [...meanings.values()].flatMap(packagesOf);
  const modules: [address: string, entry: Entry][] = [];
  const picks = new Map<string, Promise<Package>>();

  /** The addresses of one package and range get one version: the newest that has the most of their files. */
  function pick(name: string, given = ""): Promise<Package> {
    const range = rangeFor(name, given, wanted);
    const choose = async (): Promise<Package> => {
      const files = wanted.filter(
        (one) => one.kind === "file" && one.name === name && rangeFor(name, one.range, wanted) === range,
      );
      const tried: { library: Package; lacking: number }[] = [];
      for (const version of candidates(name, range, await shelf.list(name, range))) {
        const library = await shelf.open(name, version);
        tried.push({ library, lacking: files.filter((one) => locate(library, one) === undefined).length });
        if (tried.at(-1)?.lacking === 0) break;
      }
      const { library } = tried.reduce((best, one) => (one.lacking < best.lacking ? one : best));
      used.add(library);
      return library;
    };
    const picked = picks.get(`${name}@${range}`) ?? choose();
    picks.set(`${name}@${range}`, picked);
    return picked;
  }

  const serve = (library: Package, path: string): string => {
    served.add(library);
    named.push(libraryFolder(library) + path);
    return libraryFolder(library) + path;
  };
  const make = (address: string, ending: string, content: string): void => {
    linking.addresses[address] = `${builtFolder}${sha256(content).slice(0, 12)}.${ending}`;
    made.set(linking.addresses[address], Buffer.from(content));
  };

  async function find(address: string, meaning: PackageAddress): Promise<Required<Entry>> {
    const library = await pick(meaning.name, meaning.range);
    const isFolder = /\/$/.test(address);
    const path =
      meaning.kind === "file" || isFolder
        ? locate(library, meaning, isFolder)
        : findExport(library, meaning.path, false);
    if (path === undefined)
      throw new Missing(
        `${library.name} ${library.version} on npm has no ${quote(meaning.path || "entry file")}. Correct the address, or put the file in the pack.`,
      );
    if ((exactVersion(meaning.range) ?? library.version) !== library.version)
      linking.problems[address] =
        `npm has no ${library.name} ${meaning.range}, so ${library.version} was taken. If that does not work, put the file in the pack.`;
    return { library, path };
  }

  async function linkPackage(address: string, meaning: PackageAddress): Promise<void> {
    const { library, path } = await find(address, meaning);
    const isFolder = !library.files.has(path);
    if (meaning.kind === "module" && !isFolder) return void modules.push([address, { library, path }]);
    served.add(library);
    // The host's own folder stands for the package's, so that what is put together at run time is found too.
    const [key = "", target] = [address.split("?")[0], libraryFolder(library) + path];
    const [keys, targets] = [key.replace(/\/$/, "").split("/"), target.replace(/\/$/, "").split("/")];
    const depth = meaning.path.split("/").filter(Boolean).length;
    const folder =
      meaning.host !== "suffix"
        ? libraryFolder(library)
        : `${targets.slice(0, targets.length - Math.min(depth, path.split("/").length)).join("/")}/`;
    const shared = meaning.host !== "suffix" || key.endsWith(meaning.path) || key.includes("cdn.plot.ly");
    if (shared && depth < keys.length)
      linking.addresses[`${keys.slice(0, keys.length - depth).join("/")}/`] ??= encodeURI(folder);
    linking.addresses[key] = encodeURI(isFolder && !key.endsWith("/") ? target.slice(0, -1) : target);
    if (!needs.addresses[address]?.mapped) serve(library, path);
    // A theme's stylesheet brings its fonts.
    for (const { url } of isStylesheet(path) ? cssReferences(textOf(library, path)) : []) {
      const inner = toAddress(url);
      if (inner && !meanings.has(inner))
        await linkAddress(inner, meanings.set(inner, readAddress(inner, input.cdnjs)).get(inner));
    }
  }

  async function linkFonts(address: string, families: string[]): Promise<void> {
    const keep = (library: Package, path: string): string => {
      const file = library.files.get(path);
      if (file) made.set(builtFolder + posix.basename(path), file.bytes);
      return posix.basename(path);
    };
    const sheets = families.map((family) =>
      writeFontFaces(family, pick, keep).catch((error) => {
        if (!(error instanceof Missing)) throw error;
        linking.problems[address] = `The font ${quote(family.split(":")[0])} is left out. ${error.message}`;
        return "";
      }),
    );
    make(address, "css", (await Promise.all(sheets)).join("\n"));
  }

  async function linkTailwind(address: string, plugins: string[]): Promise<void> {
    const own = [...readTexts([...input.files].map(([path, { bytes }]) => [path, bytes])).values()].join(
      "\n",
    );
    const compiled = await input.tailwind({
      text: own.includes("@/components/ui/") ? `${own}\n${Buffer.from(input.kit)}` : own,
      wanted: plugins,
    });
    if ("problem" in compiled)
      throw new Missing(`Tailwind cannot compile the pack's styles or configuration: ${compiled.problem}`);
    make(address, "js", compiled.script);
    linking.libraries.push({ name: "tailwindcss", version: compiled.version, license: "MIT" });
  }

  async function linkAddress(address: string, meaning: Meaning | undefined): Promise<void> {
    try {
      if (meaning?.kind === "unknown") throw new Missing(meaning.cure);
      if (meaning?.kind === "file" || meaning?.kind === "module") await linkPackage(address, meaning);
      if (meaning?.kind === "fonts") await linkFonts(address, meaning.families);
      if (meaning?.kind === "tailwind") await linkTailwind(address, meaning.plugins);
      if (meaning?.kind !== "combined") return;
      const parts = await Promise.all(meaning.parts.map((part) => find(address, part)));
      if (parts.every(({ path }) => isStylesheet(path)))
        make(
          address,
          "css",
          parts.map(({ library, path }) => `@import "../../${serve(library, path)}";`).join("\n"),
        );
      else make(address, "js", parts.map(({ library, path }) => textOf(library, path)).join("\n;"));
    } catch (error) {
      if (!(error instanceof Missing)) throw error;
      linking.problems[address] = error.message;
    }
  }

  /** A version that the pack names goes before a dependency's own range, wherever the two must be one. */
  function depend(given: string, { json }: Folder): Promise<Package> {
    const range = json.dependencies?.[given] ?? json.optionalDependencies?.[given];
    const name = !range && Object.hasOwn(assistantsNames, given) ? (assistantsNames[given] ?? given) : given;
    const pinned = wanted.map(({ deps }) => deps?.[name]).find(Boolean);
    const own = [...used].filter((library) => library.name === name);
    const shared = own.find(({ version }) => !range || semver.satisfies(version, range));
    if (pinned || shared) return shared && !pinned ? Promise.resolve(shared) : pick(name, pinned);
    const spec = range ?? json.peerDependencies?.[name] ?? "";
    const alias = readSpec(/^npm:(.*)/.exec(String(spec))?.[1] ?? `${name}@${spec}`);
    if (!alias || alias.path)
      throw new Missing(`${name} is asked for as ${quote(spec)}, which is not a version on the registry.`);
    // A peer is whichever version the rest of the graph has.
    const peer = picks.get([...picks.keys()].find((key) => key.startsWith(`${name}@`)) ?? "");
    return (!range && peer) || pick(alias.name, alias.range);
  }

  await Promise.all([...meanings].map(([address, meaning]) => linkAddress(address, meaning)));

  modules.sort(([a], [b]) => (a < b ? -1 : 1));
  const entries = [...modules.map(([, entry]) => entry), ...needs.sources];
  const pack: Folder = {
    json: Object(jsonc.parse(decodeText(input.files.get("package.json")?.bytes ?? new Uint8Array()))),
    files: new Map<string, { bytes: Uint8Array }>([...input.files, [kitPath, { bytes: input.kit }]]),
  };
  const alias = Object.assign({}, ...wanted.map((one) => one.alias));
  const { files, errors } =
    entries.length > 0
      ? await (await import("./bundle.ts")).bundle({
          entries,
          pack,
          needs,
          alias,
          depend,
          serve,
          signal: input.signal,
        })
      : { files: [], errors: [] };
  for (const [path, bytes] of files) made.set(path, bytes);
  for (const [index, [address]] of modules.entries()) {
    if (errors[0])
      linking.problems[address] = `It could not be built. ${errors[0].file}: ${errors[0].message}`;
    else linking.addresses[address] = `${builtFolder}${index}.js`;
  }
  if (errors.length === 0 && needs.sources.length > 0) {
    const edits = needs.sources.map(({ from, to }, index) => ({
      offset: from,
      remove: to - from,
      insert: `src="${posix.relative(folderOf(input.entry), builtFolder)}/${modules.length + index}.js"`,
    }));
    made.set(
      input.entry,
      Buffer.from(applyEdits(decodeText(input.files.get(input.entry)?.bytes ?? new Uint8Array()), edits)),
    );
  }

  const hashed = [...made]
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .map(([path, bytes]) => ({ path, bytes, hash: sha256(bytes) }));
  linking.files = hashed.map(({ path, hash, bytes }) => ({ path, hash, size: bytes.length }));
  for (const library of used) {
    const { name, version, license, hash } = library;
    linking.libraries.push({ name, version, license, hash, served: served.has(library) });
  }
  linking.libraries.sort((a, b) => `${a.name} ${a.version}`.localeCompare(`${b.name} ${b.version}`, "en"));
  linking.needed = findNeeded([...served], named);
  return { linking, packages: [...used], made: hashed, errors: needs.sources.length > 0 ? errors : [] };
}

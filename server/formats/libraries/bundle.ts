/**
 * Builds a pack's modules in one graph, so that each library is in it once. esbuild is given no folder to look in:
 * every file comes from the plugin below, which has only the pack and its libraries.
 */
import { isBuiltin } from "node:module";
import { basename, posix } from "node:path";
import { init, parse } from "cjs-module-lexer";
import {
  context,
  type Loader,
  type Message,
  type OnLoadResult,
  type OnResolveArgs,
  type OnResolveResult,
} from "esbuild";
import type { Diagnostic } from "../../../schemas/diagnostic.ts";
import { addedFolder } from "../../../schemas/prelude.ts";
import { error, quote } from "../../base/diagnostics.ts";
import { isStylesheet } from "../media-type.ts";
import { folderOf } from "../paths.ts";
import { decodeText } from "../text.ts";
import { readSpec } from "./cdn.ts";
import type { Package } from "./package.ts";
import { builtFolder, kitPath, libraryFolder, textOf } from "./package.ts";
import type { Folder } from "./resolve.ts";
import { findExport, findFile, inBrowsers } from "./resolve.ts";
import type { Needs } from "./scan.ts";
import { isScript } from "./scan.ts";
import { Missing } from "./shelf.ts";

/** A file in the graph. Without `library` it is the pack's own. */
export interface Entry {
  library?: Package;
  path: string;
}

export interface Graph {
  entries: Entry[];
  pack: Folder;
  needs: Pick<Needs, "names" | "provided">;
  alias: Record<string, string>;
  /** The version of a package that `from` should get. Throws `Missing`. */
  depend(name: string, from: Folder): Promise<Package>;
  /** The path at which a library's file will be served. */
  serve(library: Package, path: string): string;
  signal: AbortSignal;
}

export interface Built {
  /** An entry's is `N.js`, by its place in the list. */
  files: [path: string, bytes: Uint8Array][];
  errors: Diagnostic[];
}

/** Node's own modules that npm has for browsers, under the same name. Any other is empty. */
const ported = ["assert", "buffer", "events", "process", "punycode", "string_decoder", "url", "util"];
const hasModuleSyntax =
  /(?:^|[\n;}])\s*(?:export\s*(?:[{*]|(?:default|const|let|var|class|function|async)\b)|import\s*[\w{*"'])/;
const json = JSON.stringify;

export async function bundle(graph: Graph): Promise<Built> {
  const { pack, needs } = graph;
  const entryOf = new Map<string, Entry>();
  let failure: unknown;
  const made = (contents: string): OnResolveResult => ({ namespace: "made", path: contents });
  const toFile = (entry: Entry): OnResolveResult => {
    const folder = entry.library ?? pack;
    const other = inBrowsers(folder, `./${entry.path}`);
    if (other === false) return made("module.exports = {}");
    const path = (other && findFile(folder, other)) || entry.path;
    const id = entry.library ? libraryFolder(entry.library) + path : path;
    entryOf.set(id, { ...entry, path });
    return {
      namespace: "file-in-memory",
      path: id,
      sideEffects: !entry.library || folder.json.sideEffects !== false || !isScript(path),
    };
  };

  async function resolve({
    path: given,
    importer,
    kind,
    pluginData,
  }: OnResolveArgs): Promise<OnResolveResult> {
    if (kind === "entry-point") return { namespace: "entry", path: given };
    if (pluginData === "external" || /^(?:https?:|data:|\/\/)/.test(given)) return { external: true };
    if (pluginData) return toFile(pluginData as Entry);
    const { library, path: from = "" } = entryOf.get(importer) ?? {};
    const folder = library ?? pack;
    const lacks = (text: string): OnResolveResult =>
      // A library may ask for what it can do without, inside a `try`.
      library ? made(`module.exports = {}; throw new Error(${json(text)})`) : { errors: [{ text }] };
    const replaced = inBrowsers(folder, given);
    if (replaced === false && !given.startsWith(".")) return made("module.exports = {}");
    const wanted =
      (!given.startsWith(".") && replaced) ||
      (Object.hasOwn(graph.alias, given) && graph.alias[given]) ||
      given.replace(/^node:/, "");

    const local =
      !library && /^@?\//.test(wanted)
        ? ["src/", ""].map((root) => root + wanted.replace(/^@?\//, ""))
        : wanted.startsWith(".")
          ? [posix.join(wanted === given ? folderOf(from) : "", wanted)]
          : [];
    if (local.length > 0 || wanted.startsWith("#")) {
      const path = wanted.startsWith("#")
        ? findExport(folder, wanted, kind === "require-call")
        : local.map((one) => findFile(folder, one.replace(/\?.*/, ""))).find(Boolean);
      if (path) return toFile({ library, path });
      if (!library && /^@\/(?:components\/ui\/|lib\/utils$)/.test(wanted)) return toFile({ path: kitPath });
      return lacks(
        `${quote(given)} is imported here, but there is no such file. Upload the folder that holds both.`,
      );
    }
    if (needs.provided.some((key) => key === wanted || (key.endsWith("/") && wanted.startsWith(key))))
      return kind === "require-call"
        ? { namespace: "external", path: wanted }
        : { path: wanted, external: true };
    const spec = readSpec(wanted);
    if (!spec) return lacks(`${quote(given)} is not the name of an npm package.`);
    if (isBuiltin(spec.name) && !ported.includes(spec.name) && !folder.json.dependencies?.[spec.name])
      return made("module.exports = {}");
    try {
      const found = library?.name === spec.name ? library : await graph.depend(spec.name, folder);
      const path = findExport(found, spec.path, kind === "require-call");
      return path
        ? toFile({ library: found, path })
        : lacks(`${found.name} ${found.version} has no ${quote(spec.path)}. Correct the import.`);
    } catch (error) {
      if (!(error instanceof Missing)) failure ??= error;
      return lacks((error as Error).message);
    }
  }

  function load(id: string): OnLoadResult {
    const { library, path = "" } = entryOf.get(id) ?? {};
    const url = (): string =>
      `new URL(${json(`../../${encodeURI(library ? graph.serve(library, path) : path)}`)}, import.meta.url).href`;
    if (isStylesheet(path))
      return {
        contents: `document.head.append(Object.assign(document.createElement("link"), { rel: "stylesheet", href: ${url()} }))`,
      };
    if (!isScript(path) && !path.endsWith(".json") && /\.\w+$/.test(path))
      return { contents: `export default ${url()}` };
    const code = decodeText((library ?? pack).files.get(path)?.bytes ?? new Uint8Array());
    const loader = (/(?<=\.)(?:json|jsx|tsx?)$/.exec(path)?.[0] ?? (library ? "js" : "jsx")) as Loader;
    // Assistants write `React.useState` and import nothing.
    const lead =
      !library && /\bReact\./.test(code) && !/\b(?:import|as|const|let|var)\s+React\b/.test(code)
        ? 'import * as React from "react";'
        : "";
    return { contents: lead + (loader === "json" ? code : code.replaceAll("import.meta.url", url)), loader };
  }

  /** What a CDN's module exports. A CommonJS file's names are read from its text, since it is never run. */
  function exportsOf({ library, path }: Entry): string {
    if (!library) return 'import "entry"';
    if (hasModuleSyntax.test(textOf(library, path)))
      return 'export * from "entry"; import * as all from "entry"; export default Reflect.get(all, "default") ?? all';
    const names = [...new Set([...commonNames(library, path), ...needs.names])].filter(
      (name) => name !== "default" && /^[a-z_$][\w$]*$/i.test(name),
    );
    return `const all = require("entry"); export default all?.__esModule && "default" in all ? all.default : all;
      ${names.map((name, index) => `const _${index} = ownOf(${json(name)}); export { _${index} as ${name} };`).join("")}
      function ownOf(name) { return all != null && Object.hasOwn(all, name) && !/^(?:arguments|caller)$/.test(name) ? all[name] : undefined }`;
  }

  await init();
  const build = await context({
    entryPoints: graph.entries.map((_, index) => ({ in: String(index), out: String(index) })),
    outdir: "built",
    write: false,
    bundle: true,
    splitting: true,
    format: "esm",
    minify: true,
    jsx: "automatic",
    tsconfigRaw: {},
    logLevel: "silent",
    define: {
      "process.env.NODE_ENV": '"production"',
      "process.env": "{}",
      "process.browser": "true",
      global: "globalThis",
    },
    plugins: [
      {
        name: "pack",
        setup({ onResolve, onLoad }) {
          onResolve({ filter: /^/ }, resolve);
          onLoad({ filter: /^/ }, ({ namespace, path }) => {
            const entry = graph.entries[Number(path)];
            if (namespace === "entry" && entry) return { contents: exportsOf(entry), pluginData: entry };
            if (namespace === "external")
              return { contents: `export * from ${json(path)}`, pluginData: "external" };
            return namespace === "made" ? { contents: path } : load(path);
          });
        },
      },
    ],
  });
  graph.signal.addEventListener("abort", build.cancel);
  const { outputFiles = [], errors } = await build
    .rebuild()
    .catch((error) => ({
      outputFiles: [],
      errors: (error.errors as Message[] | undefined) ?? Promise.reject(error),
    }))
    .finally(() => build.dispose());
  graph.signal.removeEventListener("abort", build.cancel);
  graph.signal.throwIfAborted();
  if (failure) throw failure;
  return {
    files: outputFiles.map(({ path, contents }) => [builtFolder + basename(path), contents]),
    errors: (await errors).slice(0, 20).map(toDiagnostic),
  };
}

function commonNames(library: Package, path: string, depth = 0): string[] {
  try {
    const { exports: names, reexports } = parse(textOf(library, path));
    const others = reexports.flatMap(
      (one) => (depth < 4 && findFile(library, posix.join(folderOf(path), one))) || [],
    );
    return [...names, ...others.flatMap((other) => commonNames(library, other, depth + 1))];
  } catch {
    return [];
  }
}

function toDiagnostic({ text, location }: Message): Diagnostic {
  const plain = (words: string): string =>
    words
      .replaceAll("file-in-memory:", "")
      .replaceAll(kitPath, "@/components/ui")
      .replaceAll(`${addedFolder}npm/`, "");
  const place = location
    ? { file: plain(location.file), line: location.line, column: location.column + 1 }
    : {};
  return error(
    "build-failed",
    plain(text.endsWith(".") ? text : `${text}. Mend that, and upload again.`),
    place,
  );
}

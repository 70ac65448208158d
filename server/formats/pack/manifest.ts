import { isUtf8 } from "node:buffer";
import * as jsonc from "jsonc-parser";
import type { Diagnostic } from "../../../schemas/diagnostic.ts";
import { type Manifest, manifestSchema } from "../../../schemas/manifest.ts";
import { describeIssue, didYouMean, error, type Place, quote, warning } from "../../base/diagnostics.ts";
import { isPage } from "../media-type.ts";
import { createFinder } from "../paths.ts";
import { decodeText, isUtf32, wideEncoding } from "../text.ts";
import type { Files } from "../zip/archive.ts";
import type { Translation } from "./foreign/format.ts";
import { nestsTooDeep } from "./nesting.ts";

/** The `?name=&version=` of an upload. */
export interface Given {
  name?: string;
  version?: string;
  /** The name or the media type of the file, which tells a page or a component from a ZIP. */
  label?: string;
}

export interface ManifestReading {
  /** Present when it fits the schema. */
  manifest?: Manifest;
  /** What could be read, so that other rules can report their problems in the same answer. */
  fields?: Record<string, unknown>;
  placeOf(key: string): Place;
  diagnostics: Diagnostic[];
}

const file = "manifest.json";
const mostBytes = 1024 * 1024;

/** `foreign` supplies whatever the ZIP's own manifest.json, if it has one, leaves out. */
export function readManifest(files: Files, given: Given, foreign?: Translation): ManifestReading {
  const bytes = files.get(createFinder(files.keys())(file) ?? file);
  if (!bytes) return supplyManifest(files, given, foreign);
  const refuse = (problem: Diagnostic): ManifestReading => ({
    placeOf: () => ({ file }),
    diagnostics: [problem],
  });
  const text = decodeText(bytes.subarray(0, mostBytes)).replace(/^\ufeff+/, "");
  if (bytes.length > mostBytes || nestsTooDeep(text)) {
    return refuse(
      error(
        "manifest-too-large",
        "manifest.json is over 1 MB or nested over 50 deep. Move data into a file of its own.",
        { file },
      ),
    );
  }
  const placeAt = (offset: number): Place => {
    const lines = text.slice(0, offset).split(/\r\n?|\n/);
    return { file, line: lines.length, column: (lines.at(-1)?.length ?? 0) + 1 };
  };

  const faults: jsonc.ParseError[] = [];
  const tree = jsonc.parseTree(text, faults, { allowTrailingComma: true });
  const [fault] = faults;
  if (fault) {
    const reason = jsonc
      .printParseErrorCode(fault.error)
      .replace(/(?<=.)[A-Z]/g, " $&")
      .toLowerCase();
    const place = placeAt(fault.offset);
    return refuse(
      error(
        "manifest-syntax",
        `manifest.json is not valid JSON at line ${place.line}: ${reason}. Keys and text take straight double quotes, with commas between items.`,
        place,
      ),
    );
  }
  if (tree?.type !== "object")
    return refuse(
      error("manifest-invalid", 'manifest.json must be an object with "name", "version" and "entry".', {
        file,
      }),
    );
  const fields: Record<string, unknown> = JSON.parse(JSON.stringify(jsonc.getNodeValue(tree)));
  if (!("entry" in fields) && !("version" in fields)) return supplyManifest(files, given, foreign, true);

  const reading = checkFields({ ...(fields.adapter !== "none" && foreign?.fields), ...fields }, (path) => {
    const node = path
      .map((_, cut) => jsonc.findNodeAtLocation(tree, path.slice(0, path.length - cut)))
      .find(Boolean);
    return placeAt((node ?? tree).offset);
  });
  const keys = (tree.children ?? []).flatMap((property) => property.children?.[0] ?? []);
  const lastOf = new Map(keys.map((key) => [key.value, key]));
  for (const key of keys.filter((one) => lastOf.get(one.value) !== one).slice(0, 50)) {
    const message = `${quote(key.value)} is given again further down, and only the last counts. Remove one.`;
    reading.diagnostics.push(warning("manifest-duplicate-key", message, placeAt(key.offset)));
  }
  jsonc.parseTree(text, faults, { disallowComments: true });
  if (faults[0]) {
    reading.diagnostics.push(
      warning(
        "manifest-loose-json",
        "manifest.json has a comment or a trailing comma. It was read, but other tools will refuse it.",
        placeAt(faults[0].offset),
      ),
    );
  }
  if (!wideEncoding(bytes) && !isUtf32(bytes) && !isUtf8(bytes)) {
    reading.diagnostics.push(
      warning(
        "manifest-encoding",
        "manifest.json is not UTF-8, so it was read as Windows-1252. If accents look wrong, save it as UTF-8.",
        { file },
      ),
    );
  }
  for (const key of ["name", "version"] as const) {
    if (given[key] === undefined || given[key] === fields[key]) continue;
    reading.diagnostics.push(
      warning(
        "query-ignored",
        `?${key}= was ignored, because the ZIP has a manifest of its own.`,
        reading.placeOf(key),
      ),
    );
  }
  return reading;
}

function checkFields(
  fields: Record<string, unknown>,
  placeOf: (path: jsonc.JSONPath) => Place,
): ManifestReading {
  const known = Object.keys(manifestSchema.shape);
  const result = manifestSchema.safeParse(fields, { reportInput: true });
  const errors = (result.error?.issues ?? [])
    .slice(0, 200)
    .map((issue) => error("manifest-invalid", describeIssue(issue), placeOf(issue.path as jsonc.JSONPath)));
  const unknown = Object.keys(fields)
    .filter((key) => !known.includes(key))
    .slice(0, 50)
    .map((key) =>
      warning(
        "manifest-unknown-key",
        `${quote(key)} is not a manifest key. It is kept, but has no effect.${didYouMean(key, known)}`,
        placeOf([key]),
      ),
    );
  return {
    manifest: result.data,
    fields,
    placeOf: (key) => placeOf([key]),
    diagnostics: [...errors, ...unknown],
  };
}

/** For a plain HTML5 export. A web app's own manifest.json is just one of its files. */
function supplyManifest(
  files: Files,
  { name, version, label }: Given,
  foreign?: Translation,
  hasWebManifest = false,
): ManifestReading {
  const depth = (path: string): number => path.split("/").length;
  const pages = [...files.keys()].filter(isPage).sort((a, b) => depth(a) - depth(b));
  const entry = pages.find((path) => /(?:^|\/)index\.html?$/i.test(path)) ?? pages[0] ?? "index.html";
  if (name !== undefined || version !== undefined) {
    const snapshot = ["snapshot.svg", "snapshot.png"].find((path) => files.has(path));
    return checkFields(
      { name, version, entry, ...foreign?.fields, ...(snapshot && { snapshot }) },
      () => ({}),
    );
  }
  if (label)
    return {
      placeOf: () => ({}),
      diagnostics: [
        error(
          "manifest-missing",
          "A lone page or component needs a name and a version. Upload it with ?name=my-pack&version=1.0.0.",
        ),
      ],
    };
  const example = JSON.stringify({ name: "my-pack", version: "1.0.0", ...(!foreign && { entry }) }, null, 2);
  const nested = [...files.keys()].find((path) => path.endsWith(`/${file}`));
  const found = foreign
    ? `The ZIP is ${foreign.kind}, which has no name or version without a manifest.json.`
    : hasWebManifest
      ? 'The ZIP\'s manifest.json has neither "entry" nor "version", so it was taken for a web app\'s own.'
      : `The ZIP has no manifest.json at its top${nested ? `, only ${quote(nested)}` : ""}.`;
  const message = `${found} Add one like ${example.replace(/\s+/g, " ")}, or upload with ?name=my-pack&version=1.0.0.`;
  return { placeOf: () => ({}), diagnostics: [error("manifest-missing", message, { file, hint: example })] };
}

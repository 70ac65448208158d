/** The checks that a pack goes through. Each reports all that it finds. */
import { posix } from "node:path";
import type { Diagnostic } from "../../../schemas/diagnostic.ts";
import { didYouMean, error, quote, warning } from "../../base/diagnostics.ts";
import type { Limits } from "../../base/refusal.ts";
import { megabyte } from "../../base/settings.ts";
import { readAddress, toAddress } from "../libraries/cdn.ts";
import { isPage, isStylesheet } from "../media-type.ts";
import {
  type FindPath,
  findMount,
  folderOf,
  isOutsideUrl,
  isOwnUrl,
  isRootUrl,
  pathOfUrl,
} from "../paths.ts";
import { decodeText } from "../text.ts";
import type { Files } from "../zip/archive.ts";
import type { ManifestReading } from "./manifest.ts";
import { cssReferences, pageReferences, parsePage } from "./references.ts";

interface Candidate extends ManifestReading {
  files: Files;
  find: FindPath;
  limits: Limits;
  /** It came as one page or component, with no ZIP and no manifest. */
  lone: boolean;
}
type Rule = (pack: Candidate) => Diagnostic[];

function namesFile(key: "entry" | "snapshot", kind: string, fits: (path: string) => boolean): Rule {
  return ({ fields, files, find, placeOf }) => {
    const wanted = fields?.[key];
    if (typeof wanted !== "string" || wanted === "") return [];
    const path = find(wanted);
    const said = `"${key}" is ${quote(wanted)}, but`;
    if (!path || /(?:^|[\\/])\.\.[\\/]/.test(wanted)) {
      const choices = [...files.keys()].filter(fits);
      const hint =
        didYouMean(wanted, choices) || (choices[0] ? ` It has ${quote(choices[0])}.` : ` Add ${kind}.`);
      return [error(`${key}-missing`, `${said} the ZIP has no such file.${hint}`, placeOf(key))];
    }
    if (!fits(path)) return [error(`${key}-wrong-kind`, `${said} it must be ${kind}.`, placeOf(key))];
    return differsInCase(wanted, path)
      ? [
          warning(
            "letter-case",
            `${said} the file is ${quote(path)}. It is served all the same.`,
            placeOf(key),
          ),
        ]
      : [];
  };
}

function differsInCase(wanted: string, path: string): boolean {
  const tail = wanted.normalize("NFC").replaceAll("\\", "/").slice(-path.length);
  return tail !== path && tail.toLowerCase() === path.toLowerCase();
}

const hasSnapshot: Rule = ({ fields, placeOf, lone }) =>
  lone || !fields || "snapshot" in fields
    ? []
    : [
        warning(
          "no-snapshot",
          'The pack has no "snapshot". Add an SVG or PNG, which readers see while it loads, without JavaScript and in print. Without one, a site that has Chromium takes a picture of how the pack starts.',
          placeOf("snapshot"),
        ),
      ];

const isLight: Rule = ({ files, limits }) => {
  const size = [...files.values()].reduce((sum, bytes) => sum + bytes.length, 0) / megabyte;
  if (size <= limits.CUEBOOK_WARN_PACK_MB) return [];
  const [largest] = [...files].reduce((a, b) => (b[1].length > a[1].length ? b : a));
  return [
    warning(
      "pack-large",
      `The pack is ${size.toFixed(1)} MB. Above ${limits.CUEBOOK_WARN_PACK_MB} MB it is slow on a phone; its largest file is ${quote(largest)}.`,
    ),
  ];
};

const mostScanned = 200;
const mostReported = 50;

/** Looks at what pages and stylesheets load. What scripts load shows up in the workbench instead. */
const referencesResolve: Rule = ({ fields, manifest, files, find, lone }) => {
  const entry = (typeof fields?.entry === "string" && find(fields.entry)) || "index.html";
  const scanned = [...new Set([entry, ...files.keys()])].filter((path) => isPage(path) || isStylesheet(path));
  const found = new Map<string, Diagnostic>();
  for (const file of scanned.slice(0, mostScanned)) {
    const bytes = files.get(file);
    if (!bytes || bytes.length > 4 * megabyte) continue;
    const text = decodeText(bytes);
    for (const { url, offset, navigates } of isPage(file)
      ? pageReferences(text, parsePage(text))
      : cssReferences(text)) {
      if (navigates || found.has(url) || found.size >= mostReported) continue;
      const problem = checkReference(url, file);
      if (problem)
        found.set(url, warning(...problem, { file, line: text.slice(0, offset).split("\n").length }));
    }
  }
  return [...found.values()];

  function checkReference(url: string, from: string): [code: string, message: string] | undefined {
    if (isOutsideUrl(url)) {
      // What becomes of it is said once its library has been looked for.
      if (readAddress(toAddress(url) ?? "pack")) return undefined;
      const origin = URL.canParse(url, "https://pack") ? new URL(url, "https://pack").origin : url;
      if (manifest?.permissions?.network?.includes(origin)) return undefined;
      const cure = lone
        ? `Upload a folder that holds the page and the file, or have an admin grant ${quote(origin)}`
        : `Put the file in the ZIP, or ask for ${quote(origin)} under "permissions"; an admin can also grant it`;
      return [
        "outside-url",
        `${quote(url)} is outside the pack, and packs have no network. ${cure} on the version's page.`,
      ];
    }
    // Braces mark a template that the page fills in itself.
    if (!isOwnUrl(url) || /[{}]/.test(url)) return undefined;
    const mount = isRootUrl(url) ? (findMount(url, entry, find) ?? { base: "/", folder: "" }) : undefined;
    const wanted = posix.normalize(
      mount ? mount.folder + pathOfUrl(url.slice(mount.base.length)) : folderOf(from) + pathOfUrl(url),
    );
    const path = wanted.startsWith("../") ? undefined : find(wanted);
    if (!path)
      return [
        "file-missing",
        lone
          ? `${quote(url)} is used here, but only this page was uploaded. Upload the folder that holds both.`
          : wanted.startsWith("../")
            ? `${quote(url)} is used here, but lies outside the pack. Upload the folder that holds both, with a manifest.json whose "entry" names this page.`
            : `${quote(url)} is used here, but the ZIP has no such file.${didYouMean(wanted, files.keys())}`,
      ];
    if (!differsInCase(wanted, path)) return undefined;
    return [
      "letter-case",
      `${quote(url)} is used here, but the file is ${quote(path)}. It is served all the same; other hosts would need the letter case to match.`,
    ];
  }
};

export const rules: Rule[] = [
  namesFile("entry", "an HTML file", isPage),
  namesFile("snapshot", "an SVG or PNG file", (path) => /\.(?:svg|png)$/i.test(path)),
  hasSnapshot,
  isLight,
  referencesResolve,
];

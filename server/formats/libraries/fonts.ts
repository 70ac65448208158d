/** Google Fonts' stylesheets, written again from Fontsource's packages. */

import { quote } from "../../base/diagnostics.ts";
import type { Package } from "./package.ts";
import { textOf } from "./package.ts";
import { Missing } from "./shelf.ts";

/** Families that Google still serves under a name that they have lost. */
const renamed: Record<string, string> = {
  muli: "mulish",
  "source-sans-pro": "source-sans-3",
  "source-serif-pro": "source-serif-4",
  "droid-sans": "open-sans",
  "droid-serif": "noto-serif",
  "droid-sans-mono": "noto-sans-mono",
  "fredoka-one": "fredoka",
  baloo: "baloo-2",
};

interface Family {
  name: string;
  /** The weights asked for, upright and italic. A range is one entry, such as `100..900`. */
  faces: { weight: string; italic: boolean }[];
}

/** `Inter:ital,wght@0,400;1,700` in the second API, and `Inter:400,700i` in the first. */
function readFamily(family: string): Family {
  const [name = "", styles = ""] = family.split(":");
  const [axes = "", tuples] = styles.split("@");
  const faces = tuples
    ? tuples.split(";").map((tuple) => {
        const along = (axis: string): string | undefined => tuple.split(",")[axes.split(",").indexOf(axis)];
        return { weight: along("wght") ?? "400", italic: along("ital") === "1" };
      })
    : styles.split(",").map((style) => ({
        weight: /^\d+/.exec(style)?.[0] ?? (style.startsWith("b") ? "700" : "400"),
        italic: /i(?:talic)?$/.test(style),
      }));
  return { name: name.trim(), faces };
}

const slugOf = (name: string): string => name.toLowerCase().replace(/[^a-z0-9]+/g, "-");

/** `take` opens the newest version of a package, and `keep` gives the URL that a file of one will have. */
export async function writeFontFaces(
  family: string,
  take: (name: string) => Promise<Package>,
  keep: (library: Package, path: string) => string,
): Promise<string> {
  const { name, faces } = readFamily(family);
  if (!/^[a-z0-9][a-z0-9 ]{0,80}$/i.test(name))
    throw new Missing(`${quote(name)} is not a font's name. Correct the address.`);
  const slug = Object.hasOwn(renamed, slugOf(name)) ? renamed[slugOf(name)] : slugOf(name);
  const variable =
    faces.some(({ weight }) => weight.includes("..")) &&
    (await take(`@fontsource-variable/${slug}`).catch((error) =>
      error instanceof Missing ? undefined : Promise.reject(error),
    ));
  const library = variable || (await take(`@fontsource/${slug}`));
  const sheets = faces.flatMap(({ weight, italic }) => {
    const [least = 400, most = least] = weight.split("..").map(Number);
    const weights = variable
      ? ["wght"]
      : [100, 200, 300, 400, 500, 600, 700, 800, 900].filter((one) => one >= least && one <= most);
    return weights
      .map((one) => `${one}${italic ? "-italic" : ""}.css`)
      .filter((sheet) => library.files.has(sheet));
  });
  const css = [...new Set(sheets.length > 0 ? sheets : ["index.css"])]
    .map((sheet) => textOf(library, sheet))
    .join("\n")
    .replace(/font-family:[^;]+;/g, `font-family: "${name}";`)
    .replace(
      /src:[^;]*?url\(["']?\.\/([^"')]+\.woff2)[^;]*;/g,
      (_, path) => `src: url(${keep(library, path)}) format("woff2");`,
    );
  if (!/^Material (?:Icons|Symbols)/.test(name)) return css;
  // Google's sheet for an icon font also has the class that turns a word into its icon.
  return `${css}\n.${slugOf(name)} { display: inline-block; font: 400 24px/1 "${name}"; letter-spacing: normal; text-transform: none; white-space: nowrap; direction: ltr; font-feature-settings: "liga"; }`;
}

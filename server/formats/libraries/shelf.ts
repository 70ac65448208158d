/** Where packages come from, and which version of one is meant. */
import semver from "semver";
import { quote } from "../../base/diagnostics.ts";
import type { PackageAddress } from "./cdn.ts";
import type { Package } from "./package.ts";

export interface Published {
  versions: string[];
  tags: Record<string, string>;
}

export interface Shelf {
  /** `wanted` is a range or a tag. A shelf that holds that exact version need list no other. Throws `Missing`. */
  list(name: string, wanted: string): Promise<Published>;
  open(name: string, version: string): Promise<Package>;
}

/** A library that is not to be had. Its message ends a warning, and the upload goes on. */
export class Missing extends Error {}

export const exactVersion = (range: string): string | undefined =>
  semver.valid(range.replace(/^[=v]+/, "")) ?? undefined;

/** The versions that may be meant, best first: the one that npm would take, then the last of each major before it. */
export function candidates(name: string, range: string, { versions, tags }: Published): string[] {
  const known = semver.rsort(versions.filter((one) => semver.valid(one)));
  const tagged = Object.hasOwn(tags, range || "latest") ? tags[range || "latest"] : undefined;
  const exact = exactVersion(range);
  if (exact) {
    // A CDN has releases that npm lacks. The nearest of the same major is nearly always as good.
    const alike = known.filter(
      (one) => one === exact || (semver.major(one) === semver.major(exact) && !semver.prerelease(one)),
    );
    const nearest = alike.findLast((one) => semver.gte(one, exact)) ?? alike[0];
    if (nearest) return [nearest];
  }
  const fitting = known.filter((one) =>
    tagged
      ? one === tagged || (semver.lt(one, tagged) && !semver.prerelease(one))
      : semver.satisfies(one, range),
  );
  const first = [tags.latest, fitting[0]].find((one) => one && fitting.includes(one));
  if (!first)
    throw new Missing(
      `${name} has no version ${quote(range)}${known[0] ? `; its newest is ${known[0]}` : ""}. Correct the address.`,
    );
  const earlier = fitting.filter(
    (one, index) =>
      semver.major(one) < semver.major(first) &&
      semver.major(one) !== semver.major(fitting[index - 1] ?? first),
  );
  return [first, ...earlier.slice(0, 3)];
}

/** An address with no version meant the newest of its day. These pages are older than a release that breaks them. */
const eras: [name: RegExp, path: RegExp, range: string][] = [
  [/^three$/, /^examples\/js\//, "0.147"],
  [/^three$/, /^(?:build\/three(?:\.min)?\.js)?$/, "0.160"],
  [/^react(?:-dom)?$/, /^umd\//, "18"],
  [/^@babel\/standalone$/, /^/, "7"],
  [/^p5$/, /^/, "1"],
];

function rangeOfItsDay(name: string, files: PackageAddress[]): string {
  // Its later versions merge the classes of Tailwind 4.
  if (name === "tailwind-merge") return "2";
  return (
    eras.find(
      ([names, paths]) =>
        names.test(name) && files.some(({ kind, path }) => kind === "file" && paths.test(path)),
    )?.[2] ?? ""
  );
}

/** An address with no version follows another of the same package that has one. React's two packages go together. */
export function rangeFor(name: string, given: string, wanted: PackageAddress[]): string {
  if (given && given !== "latest") return given;
  const kin = (other: string): boolean =>
    other === name || [name, other].every((one) => /^react(?:-dom)?$/.test(one));
  const versioned = wanted.find((one) => kin(one.name) && one.range && one.range !== "latest");
  return (
    versioned?.range ??
    rangeOfItsDay(
      name,
      wanted.filter((one) => one.name === name),
    )
  );
}
